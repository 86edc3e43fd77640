// Long text is folded here and not on the server, so that without JavaScript all of it shows.
(() => {
  const sizes = new ResizeObserver((entries) => requestAnimationFrame(() => entries.forEach(({ target }) => fold(target))));

  function fold(text) {
    if (!text.clientHeight) return; // in a closed box: wait until it opens
    sizes.unobserve(text);
    text.classList.add("folded");
    if (text.scrollHeight <= text.clientHeight + 2) return text.classList.remove("folded");
    const button = document.createElement("button");
    button.type = "button";
    button.className = "link-button unfold";
    const show = (all) => {
      text.classList.toggle("folded", !all);
      button.ariaExpanded = all;
      button.textContent = document.body.dataset[all ? "less" : "more"];
    };
    button.addEventListener("click", () => show(text.classList.contains("folded")));
    text.addEventListener("focusin", () => show(true));
    text.after(button);
    show(false);
  }

  function watch() {
    for (const text of document.querySelectorAll("[data-fold]")) {
      if (!text.nextElementSibling?.matches(".unfold")) sizes.observe(text);
    }
  }

  document.addEventListener("htmx:after:swap", watch);
  watch();
})();
