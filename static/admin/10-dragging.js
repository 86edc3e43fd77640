// Dragging in the layout editor. It presses a hidden button, as the arrows are pressed.
(() => {
  function enable() {
    if (!window.Sortable) return;
    for (const cell of document.querySelectorAll(".pieces[data-cell]")) {
      cell.classList.add("draggable");
      if (!Sortable.get(cell)) Sortable.create(cell, { group: "pieces", handle: ".grip", forceFallback: true, onEnd: dropped });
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
