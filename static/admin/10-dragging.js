// Dragging in the layout editor and the form designer. It presses a hidden button, as the arrows are pressed.
(() => {
  // A cell may say which kinds of piece it takes.
  const group = { name: "pieces", put: (to, _from, item) => to.el.dataset.holds?.split(" ").includes(item.dataset.kind) ?? true };

  function enable() {
    if (!window.Sortable) return;
    for (const cell of document.querySelectorAll(".pieces[data-cell]")) {
      cell.classList.add("draggable");
      // Where pieces nest, one gives way only at its edges, so that it can also be entered.
      const nesting = cell.dataset.holds ? { fallbackOnBody: true, invertSwap: true, invertedSwapThreshold: 0.4 } : {};
      if (!Sortable.get(cell)) Sortable.create(cell, { group, handle: ".grip", forceFallback: true, onEnd: dropped, ...nesting });
    }
  }

  function dropped({ item, from, to, oldIndex, newIndex }) {
    if (from === to && oldIndex === newIndex) return;
    const button = document.querySelector("[data-drop]");
    button.value = `move ${item.dataset.spot} ${to.dataset.cell}-${newIndex}`;
    button.form.requestSubmit(button);
  }

  document.addEventListener("DOMContentLoaded", enable);
  document.addEventListener("htmx:after:swap", enable);
})();
