// Puts Mirador in the place of the plain list of pictures.
{
  const { manifest, canvas } = document.getElementById("viewer").dataset;
  const { lang, dir } = document.documentElement;
  const several = document.querySelectorAll("#viewer figure").length > 1;
  const accent = { main: getComputedStyle(document.body).getPropertyValue("--accent").trim() };
  const theme = { palette: { primary: accent, secondary: accent } };
  Mirador.viewer({
    id: "viewer",
    language: lang,
    selectedTheme: matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light",
    theme: { direction: dir },
    themes: { light: theme, dark: theme },
    window: { allowClose: false, allowMaximize: false, allowFullscreen: true, hideWindowTitle: true },
    windows: [{ manifestId: new URL(manifest, location).href, canvasId: canvas || undefined }],
    thumbnailNavigation: { defaultPosition: several ? "far-bottom" : "off" },
    workspace: { allowNewWindows: false, draggingEnabled: false, type: "single" },
    workspaceControlPanel: { enabled: false },
  });
}
