// After a swap, keyboard and screen reader users go on from where they were.
(() => {
  const FIRST_INPUT = "input:not([type=hidden]), textarea, select";
  const focused = new WeakMap();

  document.addEventListener("htmx:before:swap", ({ detail: { ctx } }) => {
    const target = ctx.target;
    if (!(target instanceof Element) || target === document.body) return;
    focused.set(ctx, {
      hadFocus: target.contains(document.activeElement),
      parent: target.parentElement,
      index: [...target.parentElement.children].indexOf(target),
    });
  });

  document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
    const before = focused.get(ctx);
    const fresh = before?.parent.children[before.index];
    if (!fresh) return;
    if (ctx.response.status < 400) document.getElementById("alert").replaceChildren();
    if (fresh.dataset.announce) announce(fresh.dataset.announce);
    if (before.hadFocus && !fresh.contains(document.activeElement)) {
      (fresh.querySelector("[data-focus]") ?? fresh.querySelector(FIRST_INPUT) ?? fresh).focus();
    }
  });

  document.addEventListener("htmx:error", () => {
    const notice = document.createElement("p");
    notice.className = "notice notice-error";
    notice.textContent = document.body.dataset.offline;
    document.getElementById("alert").replaceChildren(notice);
  });

  function announce(text) {
    const status = document.getElementById("status");
    status.textContent = "";
    setTimeout(() => (status.textContent = text), 50);
  }
})();
