// Saves a deposit's page as it is typed. Until the server has it, a copy stays in this browser.
(() => {
  const PAUSE = 1200, LONGEST_PAUSE = 10000, RETRY = 5000, PATIENCE = 20000;
  const form = () => document.getElementById("deposit-form");
  if (!form()?.dataset.copies) return;

  // Back and Reload then fetch the page, and never send it again.
  history.replaceState(null, "", form().getAttribute("action") + location.hash);

  const prefix = `deposit ${form().dataset.copies} `;
  let unsaved = null; // the newest copy of this page that the server lacks
  let stored = true; // whether the browser let us keep it
  let timer, since, leaving, released;
  let queue = Promise.resolve();

  const shelf = {
    put(copy) {
      try { localStorage.setItem(prefix + copy.url, JSON.stringify(copy)); return true; } catch { return false; }
    },
    drop(copy) {
      try { localStorage.removeItem(prefix + copy.url); } catch { /* nothing was kept */ }
    },
    all() {
      try {
        return Object.keys(localStorage).filter((key) => key.startsWith(prefix)).map((key) => JSON.parse(localStorage[key]));
      } catch { return []; }
    },
  };

  function show(state) {
    const note = form().querySelector(".wizard-saved");
    note.textContent = note.dataset[state] ?? "";
  }

  function say(name) {
    const alert = document.getElementById("alert");
    if (name && alert.firstElementChild?.dataset.said === name) return;
    if (!name) return alert.querySelector("[data-said]:not([data-said=older])")?.remove();
    alert.replaceChildren(form().querySelector(`[data-say=${name}]`).content.cloneNode(true));
    alert.firstElementChild.dataset.said = name;
  }

  function keep() {
    const fields = [...new FormData(form())].filter(([name, value]) => typeof value === "string" && name !== "csrf_token");
    const stamp = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
    unsaved = { url: form().getAttribute("action"), state: form().dataset.state, stamp, fields };
    stored = shelf.put(unsaved);
  }

  function post(copy) {
    const token = form().querySelector("[name=csrf_token]").value;
    const body = new URLSearchParams([...copy.fields, ["csrf_token", token], ["wizard-stamp", copy.stamp], ["go", "autosave"]]);
    const keepalive = body.toString().length < 30000; // browsers refuse more than 64 kB in flight
    return fetch(copy.url, { method: "POST", body, keepalive, headers: { "HX-Request-Type": "partial" }, signal: AbortSignal.timeout(PATIENCE) });
  }

  // Gives "saved", "offline", "expired", or "refused" where trying again cannot help.
  async function send(copy) {
    try {
      let answer = await post(copy);
      const renewal = JSON.parse(answer.headers.get("HX-Trigger") ?? "{}").renewToken;
      if (renewal) {
        document.dispatchEvent(new CustomEvent("renewToken", { detail: renewal }));
        answer = await post(copy);
      }
      if (answer.status === 401) return "expired";
      if (answer.status >= 500 || answer.status === 429) return "offline";
      if (!answer.ok) {
        document.getElementById("alert").innerHTML = await answer.text();
        return "refused";
      }
      const { state, problems } = await answer.json();
      form().dataset.state = state;
      return problems.length ? "refused" : "saved";
    } catch { return "offline"; }
  }

  async function sendUnsaved() {
    const copy = unsaved;
    if (!copy) return "saved";
    const outcome = await send(copy);
    const waits = outcome === "offline" || outcome === "expired";
    say(waits && outcome);
    if (waits) later(RETRY);
    else if (unsaved !== copy) shelf.put(Object.assign(unsaved, { state: form().dataset.state }));
    else if (outcome === "saved") { shelf.drop(copy); unsaved = null; }
    show(outcome !== "saved" ? "waiting" : unsaved ? "" : "saved");
    return outcome;
  }

  // One at a time, so that an older copy never arrives after a newer.
  function save() {
    clearTimeout(timer);
    since = null;
    return (queue = queue.then(sendUnsaved));
  }

  function later(pause) {
    clearTimeout(timer);
    timer = setTimeout(save, pause);
  }

  function changed({ target }) {
    if (leaving || !form().contains(target) || target.type === "file") return;
    keep();
    show("");
    since ??= Date.now();
    later(Date.now() - since > LONGEST_PAUSE ? 0 : PAUSE);
  }

  document.addEventListener("input", changed);
  document.addEventListener("change", changed);

  // A page is sent only once, and only when a save has shown that it will be received.
  document.addEventListener("submit", async (event) => {
    if (event.target !== form() || event.defaultPrevented || released) return;
    event.preventDefault();
    if (leaving) return;
    busy(true);
    keep();
    const outcome = await save();
    if (outcome === "offline" || outcome === "expired") return busy(false);
    shelf.drop({ url: form().getAttribute("action") });
    unsaved = null;
    released = true;
    form().requestSubmit(event.submitter?.isConnected ? event.submitter : null);
    released = false;
    setTimeout(busy, RETRY, false); // in case the depositor stops the page from loading
  });

  // The second half of a double click may land on the next page, where the same button submits.
  document.addEventListener("click", (event) => {
    if (event.detail > 1 && event.target.closest("#deposit-form [name=go]")) event.preventDefault();
  });

  function busy(is) {
    leaving = is;
    form().ariaBusy = is ? "true" : null;
  }

  // A step's own request may change the form, and must not be overtaken by an older copy.
  document.addEventListener("htmx:after:swap", () => unsaved && changed({ target: form() }));

  window.addEventListener("online", save);
  document.addEventListener("visibilitychange", () => unsaved && save());
  window.addEventListener("beforeunload", (event) => unsaved && !stored && event.preventDefault());
  window.addEventListener("pageshow", (event) => event.persisted && location.replace(form().getAttribute("action")));

  async function resend(copies) {
    form().inert = true;
    for (const copy of copies) {
      const outcome = await send(copy);
      if (outcome !== "saved") {
        form().inert = false;
        return say("older");
      }
      shelf.drop(copy);
    }
    location.replace(form().getAttribute("action"));
  }

  // Copies that an earlier visit could not send. One that is older than the deposit needs a yes.
  const left = shelf.all().filter((copy) => copy.stamp !== form().dataset.stamp || shelf.drop(copy));
  if (left.length && left.every((copy) => copy.state === form().dataset.state)) resend(left);
  else if (left.length) say("older");

  document.addEventListener("click", ({ target }) => {
    if (target.dataset.copy === "use") resend(left);
    if (target.dataset.copy === "drop") {
      left.filter((copy) => copy.url !== unsaved?.url).forEach(shelf.drop);
      document.getElementById("alert").replaceChildren();
      form().querySelector("h1").focus();
    }
  });

  // A link in the error summary leads to its field, with the label in view.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("#deposit-form .error-summary a");
    const place = link && document.getElementById(decodeURIComponent(link.hash.slice(1)));
    if (!place || !place.checkVisibility()) return;
    const INPUT = "input:not([type=hidden]), select, textarea";
    event.preventDefault();
    (place.closest("fieldset, .form-field") ?? place).scrollIntoView();
    (place.matches(INPUT) ? place : place.querySelector("input:checked") ?? place.querySelector(INPUT) ?? place).focus();
  });
})();
