// Suggestions under a search box: a combobox whose options lead to an item or a filtered list.
const PAUSE = 200;
const attached = new WeakSet();

export function attach(input) {
  if (attached.has(input)) return;
  attached.add(input);
  let list, timer, asking;

  function describe() {
    input.setAttribute("role", "combobox");
    input.autocomplete = "off";
    input.ariaAutoComplete = "list";
    input.ariaExpanded = Boolean(list);
  }

  const chosen = () => list?.querySelector("[aria-selected=true]");

  function close() {
    clearTimeout(timer);
    asking?.abort();
    list?.remove();
    list = null;
    describe();
    input.removeAttribute("aria-controls");
    input.removeAttribute("aria-activedescendant");
  }

  async function ask() {
    asking?.abort();
    asking = new AbortController();
    try {
      const query = new URLSearchParams(new FormData(input.form));
      const response = await fetch(`/search/suggestions?${query}`, { signal: asking.signal });
      if (response.ok) show(await response.text());
      else close();
    } catch {
      // Overtaken by more typing, or offline: the box works without suggestions.
    }
  }

  function show(html) {
    close();
    const fresh = new DOMParser().parseFromString(html, "text/html").querySelector("[role=listbox]");
    if (!fresh?.children.length || document.activeElement !== input) return;
    list = input.form.appendChild(fresh);
    list.id = "proposals";
    [...list.children].forEach((option, number) => (option.id = `proposal-${number}`));
    list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus
    list.addEventListener("click", ({ target }) => follow(target.closest("[role=option]")));
    input.setAttribute("aria-controls", list.id);
    describe();
    document.getElementById("status").textContent = list.dataset.announce;
  }

  function follow(option) {
    if (option) location.assign(option.dataset.url);
  }

  // Past either end of the list lies what was typed.
  function move(step) {
    const stops = [null, ...list.children];
    const next = stops.at((stops.indexOf(chosen()) + step) % stops.length);
    chosen()?.removeAttribute("aria-selected");
    if (!next) return input.removeAttribute("aria-activedescendant");
    next.setAttribute("aria-selected", "true");
    input.setAttribute("aria-activedescendant", next.id);
    next.scrollIntoView({ block: "nearest" });
  }

  function typed() {
    if (!input.value.trim()) return close();
    chosen()?.removeAttribute("aria-selected");
    input.removeAttribute("aria-activedescendant");
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE);
  }

  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) list ? move(step) : ask();
    else if (event.key === "Enter" && chosen()) follow(chosen());
    else if (event.key === "Escape" && list) close();
    else return;
    event.preventDefault();
  });
  input.addEventListener("input", typed);
  input.addEventListener("blur", close);
  input.form.addEventListener("submit", close);
  // htmx ends a swap by resetting the attributes of the input to which it gave back the focus.
  document.addEventListener("htmx:after:settle", describe, { once: true });
  describe();
  if (input.value !== input.defaultValue) typed(); // while this script was on its way
}
