// A badge's script loads once, when the first such badge appears. Until it has, the card is a plain link.
(() => {
  const scripts = new Map();

  const load = (src, tries) => new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src });
    script.onload = () => resolve(true);
    script.onerror = () => {
      script.remove();
      if (tries > 1) setTimeout(() => resolve(load(src, tries - 1)), 500);
      else resolve(false);
    };
    document.head.append(script);
  });

  async function draw(badge) {
    const { script, start } = badge.dataset;
    badge.dataset.asked = "";
    if (!scripts.has(script)) scripts.set(script, load(script, 3));
    if (!(await scripts.get(script))) return;
    badge.hidden = false;
    // A script looks for badges as it starts. For one that came later it must be asked again.
    const path = start.split("."), name = path.pop();
    path.reduce((owner, key) => owner?.[key], window)?.[name]?.();
  }

  const watch = () => document.querySelectorAll(".metric-badge:not([data-asked])").forEach(draw);
  document.addEventListener("htmx:after:swap", watch);
  watch();
})();
