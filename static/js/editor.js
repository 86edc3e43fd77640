// Edit forms: arrow keys among suggestions, and a question before typing is thrown away.
(() => {
  const CHANGED = ".editor[data-changed]";

  document.addEventListener("keydown", (event) => {
    const linker = event.target.closest?.(".linker");
    if (!linker) return;
    const stops = [...linker.querySelectorAll("input, .suggestions button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && stops.length > 1) {
      event.preventDefault();
      stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
    } else if (event.key === "Escape") {
      stops[0].focus();
      linker.querySelector(".suggestions").replaceChildren();
    }
  });

  // Enter or a double click in a picker presses the button after it, not the form's first.
  function pick(event) {
    const wanted = event.key === "Enter" ? !event.isComposing : event.type === "dblclick" && event.target.matches("option");
    const input = wanted && event.target.closest?.("[data-enter]");
    if (!input) return;
    event.preventDefault();
    input.closest(".cell-inputs, .picker").querySelector(":scope > .button").click();
  }
  document.addEventListener("keydown", pick);
  document.addEventListener("dblclick", pick);

  document.addEventListener("input", ({ target }) => target.closest(".editor")?.setAttribute("data-changed", ""));

  document.addEventListener("click", ({ target }) => {
    target.closest("[data-cancel]")?.closest(".editor").removeAttribute("data-changed");
  }, true);

  document.addEventListener("htmx:before:request", (event) => {
    const { sourceElement, target } = event.detail.ctx;
    const loses = !sourceElement.closest(".editor") && target.querySelector(CHANGED);
    if (loses && !confirm(document.body.dataset.unsaved)) event.preventDefault();
  });

  document.addEventListener("htmx:after:request", ({ detail: { ctx } }) => {
    if (ctx.hx.redirect) ctx.sourceElement.removeAttribute("data-changed");
  });

  window.addEventListener("beforeunload", (event) => {
    if (document.querySelector(CHANGED)) event.preventDefault();
  });

  document.addEventListener("renewToken", ({ detail }) => {
    for (const input of document.querySelectorAll("[name=csrf_token]")) input.value = detail.token;
  });
})();
