// The tab navigation follows the open tab. Its menus close as menus do.
(() => {
  const openMenus = () => document.querySelectorAll(".tabs-horizontal .tab-nav details[open]");

  function close(menu) {
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
    menu.open = false;
  }

  document.addEventListener("htmx:after:swap", () => {
    const open = document.getElementById("tab")?.dataset.openTab;
    for (const link of document.querySelectorAll("[data-tab]")) {
      link.ariaCurrent = link.dataset.tab === open ? "page" : null;
    }
  });

  document.addEventListener("click", ({ target }) => {
    for (const menu of openMenus()) {
      if (!menu.querySelector("summary").contains(target)) close(menu);
    }
  });

  document.addEventListener("focusin", ({ target }) => {
    for (const menu of openMenus()) menu.open = menu.contains(target);
  });

  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") openMenus().forEach(close);
  });
})();
