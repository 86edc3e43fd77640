label: {"": Manuscript, es: Manuscrito, it: Manoscritto, de: Handschrift, fr: Manuscrit, ar: مخطوطة}
description:
  "": A ruled leaf with red headings and menus in the margin, made for two languages side by side.
  es: Un folio pautado con rúbricas y menús al margen, pensado para dos lenguas en paralelo.
  it: Un foglio rigato con rubriche e menu a margine, pensato per due lingue a fronte.
light:
  paper: "#eee3cb"
  surface: "#fbf5e6"
  wash: "#f1e7d0"
  ink: "#2b2015"
  muted: "#62503a"
  line: "#d3c19b"
  line-strong: "#8c7448"
  accent: "#8f2116"
  on-accent: "#fbf5e6"
  accent-wash: "#f3dfc8"
  banner: "#571a14"
  on-banner: "#f6e7c3"
dark:
  paper: "#17110c"
  surface: "#231a12"
  wash: "#2e2318"
  ink: "#eee0c3"
  muted: "#c0ac88"
  line: "#4a3a26"
  line-strong: "#96794a"
  accent: "#e8b661"
  on-accent: "#231a12"
  accent-wash: "#3a2a15"
  banner: "#42140f"
  on-banner: "#f6e7c3"
fonts:
  text: '"Iowan Old Style", "Palatino Linotype", Palatino, P052, "Noto Serif", "Noto Naskh Arabic", serif'
  heading: '"Iowan Old Style", "Palatino Linotype", Palatino, P052, "Noto Serif", "Noto Naskh Arabic", serif'
sizes: {page-width: 78, sidebar-width: 12, logo-height: 3, radius: 0.125, leading: 1.65}
