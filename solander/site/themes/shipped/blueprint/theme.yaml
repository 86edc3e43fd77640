label: {"": Blueprint, es: Plano, it: Cianografia, de: Blaupause, fr: Plan, ar: مخطط}
description:
  "": A technical drawing, with heavy type, squared paper, ruled lists and the sidebar on the right.
  es: Un dibujo técnico, con letra gruesa, papel cuadriculado, listas pautadas y la barra lateral a la derecha.
  it: Un disegno tecnico, con caratteri marcati, carta a quadretti, elenchi rigati e la barra laterale a destra.
light:
  paper: "#f3f5f9"
  surface: "#ffffff"
  wash: "#e5eaf3"
  ink: "#0a1330"
  muted: "#46526f"
  line: "#c5cddf"
  line-strong: "#0a1330"
  accent: "#1238c9"
  on-accent: "#ffffff"
  accent-wash: "#dfe6ff"
  banner: "#1233b0"
  on-banner: "#ffffff"
dark:
  paper: "#070c1d"
  surface: "#0e1630"
  wash: "#172142"
  ink: "#edf1ff"
  muted: "#a9b5d8"
  line: "#2a3762"
  line-strong: "#8393c7"
  accent: "#9db6ff"
  on-accent: "#070c1d"
  accent-wash: "#18275c"
  banner: "#12267a"
  on-banner: "#ffffff"
fonts:
  text: '"Helvetica Neue", Helvetica, Arial, "Liberation Sans", "Noto Sans Arabic", sans-serif'
  heading: '"Helvetica Neue", Helvetica, Arial, "Liberation Sans", "Noto Kufi Arabic", sans-serif'
  code: 'ui-monospace, "SF Mono", Consolas, "DejaVu Sans Mono", monospace'
sizes: {page-width: 88, sidebar-width: 15, radius: 0, leading: 1.55, logo-height: 2.25}
sidebar: end
