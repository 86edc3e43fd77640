label: Gazette
description: A masthead, and one column without a sidebar. An XSLT stylesheet writes its pages.
light: {paper: "#f8f4ea", surface: "#fffdf7", wash: "#eee8d8", accent: "#8a1c1c", accent-wash: "#f5e3de"}
dark: {paper: "#191714", surface: "#211e1a", wash: "#2b2722", line: "#443e35", accent: "#f2a79b", on-accent: "#2a0d09", accent-wash: "#3a221e"}
sizes: {page-width: 68, radius: 0}
