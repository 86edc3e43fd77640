// The theme editor saves to the draft as one types, and the preview follows.
(() => {
  const form = document.getElementById("theme");
  if (!form) return;
  const view = document.getElementById("theme-view");
  const frame = document.querySelector(".theme-stage iframe");
  const status = document.getElementById("theme-saved");
  const DESKTOP = 1200;
  let timer, changed = false, busy = 0, saving = Promise.resolve();

  // One at a time: each needs the mark that the one before was answered with.
  function save() {
    clearTimeout(timer);
    busy++;
    return (saving = saving.then(send).finally(() => busy--));
  }

  async function send() {
    if (!changed) return;
    changed = false;
    const body = new FormData(form);
    for (const input of form.querySelectorAll("[type=file]")) body.delete(input.name);
    const response = await fetch(form.action, { method: "POST", body, headers: { "HX-Request-Type": "partial" } }).catch(() => null);
    const answer = new DOMParser().parseFromString((await response?.text().catch(() => "")) ?? "", "text/html");
    const state = answer.getElementById("theme-state");
    changed ||= !response?.ok;
    status.textContent = response?.ok ? form.dataset.saved : state ? "" : `${form.dataset.notSaved} ${answer.body.textContent.trim() || document.body.dataset.offline}`;
    if (!state) return;
    for (const id of ["theme-state", "theme-advice"]) {
      const [old, fresh] = [document, answer].map((one) => one.getElementById(id));
      if (old.textContent.trim() !== fresh.textContent.trim()) old.replaceWith(fresh);
    }
    if (!response.ok) return;
    for (const input of document.querySelectorAll("[name=mark]")) input.value = state.dataset.mark;
    frame.contentWindow.location.reload();
  }

  form.addEventListener("input", ({ target }) => {
    if (target.type === "file") return;
    changed = true;
    status.textContent = "";
    clearTimeout(timer);
    timer = setTimeout(save, 350);
    const { scheme } = target.dataset;
    if (!scheme) return;
    if (view.elements.scheme.value === scheme) {
      frame.contentDocument?.documentElement?.style.setProperty(`--${target.name.split(".")[1]}`, target.value);
    } else {
      view.elements.scheme.value = scheme;
      view.submit();
    }
  });
  form.addEventListener("change", ({ target }) => target.type === "file" && form.requestSubmit());

  // Whatever leaves the page waits for what is still being saved.
  document.addEventListener("submit", async (event) => {
    const { target, submitter } = event;
    if (target.method !== "post" || !target.elements.mark) return;
    event.preventDefault();
    await save();
    changed = false;
    const add = (name, value) => target.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    if (submitter?.name) add(submitter.name, submitter.value);
    for (const section of form.querySelectorAll(".theme-section[open]")) add("open", section.dataset.section);
    target.submit();
  });
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href^='/']");
    if (!link || !(changed || busy) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    await save();
    location.assign(link.href);
  });
  window.addEventListener("beforeunload", (event) => (changed || busy) && event.preventDefault());

  // A second way to set the same value: a colour's code, and a slider for a size.
  function twin(input, attributes, accepts) {
    const other = Object.assign(document.createElement("input"), attributes, { value: input.value });
    input.addEventListener("input", () => document.activeElement !== other && (other.value = input.value));
    other.addEventListener("blur", () => (other.value = input.value));
    other.addEventListener("input", (event) => {
      event.stopPropagation();
      const value = accepts(other.value.trim());
      if (!value) return;
      input.value = value;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return other;
  }
  for (const input of form.querySelectorAll("[type=color]")) {
    const attributes = { type: "text", ariaLabel: input.dataset.twin, dir: "ltr", spellcheck: false };
    input.after(twin(input, attributes, (text) => /^#?[\da-f]{6}$/i.test(text) && `#${text.slice(-6)}`));
  }
  for (const input of form.querySelectorAll("[type=number]")) {
    const { min, max, dataset: { step }, labels } = input;
    input.before(twin(input, { type: "range", min, max, step, ariaLabel: labels[0].textContent }, String));
  }

  view.querySelector("button").hidden = true;
  view.addEventListener("change", ({ target }) => target.name !== "width" && view.submit());

  // Wherever one goes inside the preview, it stays a preview.
  function previewed(address) {
    const url = new URL(address);
    url.searchParams.set("theme-preview", frame.dataset.theme);
    url.searchParams.set("theme-scheme", view.elements.scheme.value);
    return url;
  }
  function follow() {
    const page = frame.contentDocument;
    if (!page?.location.host) return;
    if (!page.location.search.includes("theme-preview=")) return page.location.replace(previewed(page.location));
    page.addEventListener("click", ({ target }) => {
      const link = target.closest("a[href^='/']");
      if (link) link.href = previewed(link.href);
    });
  }
  frame.addEventListener("load", follow);
  if (frame.contentDocument?.readyState === "complete") follow();

  new ResizeObserver(([{ contentRect: { width } }]) => {
    frame.style.setProperty("--zoom", width < 500 ? 1 : Math.min(1, width / DESKTOP));
  }).observe(frame.parentElement);
})();
