label: {"": Text only, es: Solo texto, it: Solo testo, de: Nur Text, fr: Texte seul, ar: نص فقط}
description:
  "": One column of large text in high contrast, without pictures, icons or charts.
  es: Una columna de texto grande y de alto contraste, sin imágenes, iconos ni gráficos.
  it: Una colonna di testo grande ad alto contrasto, senza immagini, icone né grafici.
light:
  paper: "#ffffff"
  surface: "#ffffff"
  wash: "#f0f0f0"
  ink: "#000000"
  muted: "#000000"
  line: "#000000"
  line-strong: "#000000"
  accent: "#0000b8"
  on-accent: "#ffffff"
  accent-wash: "#ffffb8"
  banner: "#ffffff"
  on-banner: "#000000"
  danger: "#8c0000"
  danger-wash: "#ffffff"
  warning: "#000000"
  warning-wash: "#ffff80"
  success: "#004d1a"
  success-wash: "#ffffff"
dark:
  paper: "#000000"
  surface: "#000000"
  wash: "#1c1c1c"
  ink: "#ffffff"
  muted: "#ffffff"
  line: "#ffffff"
  line-strong: "#ffffff"
  accent: "#ffee33"
  on-accent: "#000000"
  accent-wash: "#00264d"
  banner: "#000000"
  on-banner: "#ffffff"
  danger: "#ffb3b3"
  danger-wash: "#000000"
  warning: "#ffffff"
  warning-wash: "#332900"
  success: "#99ffb3"
  success-wash: "#000000"
fonts:
  text: 'Verdana, Tahoma, "DejaVu Sans", system-ui, sans-serif'
  heading: 'Verdana, Tahoma, "DejaVu Sans", system-ui, sans-serif'
sizes: {text-size: 1.125, leading: 1.65, page-width: 48, radius: 0}
pictures: boxed
