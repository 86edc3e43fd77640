// A drop-down opens by itself. This closes it on Escape, and on a click or focus outside it.
(() => {
  const open = () => document.querySelectorAll(".dropdown[open]");

  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      for (const menu of open()) menu.open = menu.contains(target);
    });
  }

  document.addEventListener("keydown", ({ key }) => {
    for (const menu of key === "Escape" ? open() : []) {
      if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
      menu.open = false;
    }
  });
})();
