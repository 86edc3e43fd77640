label: {"": Gallery, es: Galería, it: Galleria, de: Galerie, fr: Galerie, ar: معرض}
description:
  "": Bare walls and large pictures. Lists are grids, and an item's page opens with its image.
  es: Paredes desnudas e imágenes grandes. Las listas son cuadrículas y cada ítem se abre con su imagen.
  it: Pareti spoglie e immagini grandi. Gli elenchi sono griglie e ogni item si apre con la sua immagine.
light:
  paper: "#ffffff"
  surface: "#ffffff"
  wash: "#f1f0ee"
  ink: "#161514"
  muted: "#5f5b57"
  line: "#e2e0dc"
  line-strong: "#85807a"
  accent: "#b3301a"
  on-accent: "#ffffff"
  accent-wash: "#fbece7"
  banner: "#161514"
  on-banner: "#ffffff"
dark:
  paper: "#0f0f0f"
  surface: "#171716"
  wash: "#222120"
  ink: "#f3f1ee"
  muted: "#b0aba5"
  line: "#31302e"
  line-strong: "#85807a"
  accent: "#ff9b7d"
  on-accent: "#1c0a04"
  accent-wash: "#35201a"
  banner: "#222120"
  on-banner: "#f3f1ee"
fonts:
  text: '"Avenir Next", Avenir, "Segoe UI", "Noto Sans", system-ui, sans-serif'
  heading: '"Avenir Next", Avenir, "Segoe UI", "Noto Sans Display", system-ui, sans-serif'
sizes: {page-width: 104, sidebar-width: 11, radius: 0}
pictures: leading
