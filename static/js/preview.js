// A card about a linked item, while the link or the card is pointed at or has the focus.
(() => {
  const card = Object.assign(document.createElement("div"), { id: "reference-card", className: "reference-card" });
  card.role = "tooltip";
  let link, timer;

  function hide() {
    clearTimeout(timer);
    link?.removeAttribute("aria-describedby");
    link = undefined;
    card.remove();
  }

  async function show(wanted) {
    const response = await fetch(`${wanted.pathname}/preview`, { headers: { "HX-Request-Type": "partial" } }).catch(() => null);
    const html = response?.ok && (await response.text());
    if (!html || link !== wanted) return;
    card.innerHTML = html;
    document.getElementById("main").append(card);
    const place = wanted.getBoundingClientRect();
    const start = document.dir === "rtl" ? place.right - card.offsetWidth : place.left;
    const left = Math.min(start, document.documentElement.clientWidth - card.offsetWidth - 8);
    card.style.left = `${scrollX + Math.max(left, 8)}px`;
    card.style.top = `${scrollY + place.bottom + 4}px`;
    wanted.setAttribute("aria-describedby", card.id);
  }

  function follow({ target }) {
    const wanted = card.contains(target) ? link : target.closest?.("a.reference");
    if (wanted && wanted === link && !card.isConnected) return;
    clearTimeout(timer);
    if (!wanted) {
      timer = setTimeout(hide, 200);
    } else if (wanted !== link) {
      hide();
      link = wanted;
      timer = setTimeout(show, 350, wanted);
    }
  }

  document.addEventListener("mouseover", follow);
  document.addEventListener("focusin", follow);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  document.addEventListener("htmx:before:swap", hide);
})();
