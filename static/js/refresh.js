// refreshBox (detail.box is a name, or a list of names) and refreshTab. A box that is being edited has
// no data-source, and is left alone.
(() => {
  const reload = (element) =>
    htmx.ajax("GET", element.dataset.source, { source: element, target: element, swap: "outerHTML", push: false });

  const boxesIn = (root) => [...root.querySelectorAll("[data-box][data-source]")];

  // Capturing on the window also hears an event that does not bubble.
  window.addEventListener("refreshBox", ({ detail, target }) => {
    const names = [detail?.box ?? target.closest?.("[data-box]")?.dataset.box].flat();
    boxesIn(document).filter((box) => names.includes(box.dataset.box)).forEach(reload);
  }, true);

  window.addEventListener("refreshTab", () => {
    const tab = document.getElementById("tab");
    if (tab && !tab.querySelector(".editor")) reload(tab);
    else boxesIn(tab ?? document).forEach(reload);
  }, true);
})();
