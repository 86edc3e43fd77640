// A page of a form: its buttons act in place, its conditions follow the typing, and its tabs are tabs.
// The server draws the whole page; only the slots that changed are taken from it, so typing elsewhere goes on.
(() => {
  const PAUSE = 350;
  const sheet = document.querySelector("form .sheet[data-sheet]");
  if (!sheet) return;
  const form = sheet.closest("form");
  let queue = Promise.resolve(), timer, plain;
  sheet.dataset.live = "";

  async function ask(command) {
    const fields = [...new FormData(form)].filter(([, value]) => typeof value === "string");
    const answer = await fetch(form.getAttribute("action"), {
      method: "POST",
      body: new URLSearchParams([...fields, ["do", command]]),
      headers: { "HX-Request-Type": "partial" },
      signal: AbortSignal.timeout(20000),
    });
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("[data-sheet]");
    if (!answer.ok || fresh?.dataset.sheet !== sheet.dataset.sheet) throw new Error("not this page");
    return fresh;
  }

  function follow(fresh) {
    const typing = document.activeElement;
    const changed = [...sheet.querySelectorAll(".slot")].filter((slot) => {
      const other = fresh.querySelector(`#${slot.id}`);
      const differs = slot.isConnected && other && other.dataset.state !== slot.dataset.state;
      if (differs) slot.replaceWith(other.cloneNode(true));
      return differs;
    });
    const twin = !typing.isConnected && document.getElementById(typing.id);
    if (twin) { // its group has gained or lost a member
      twin.focus();
      twin.value = typing.value;
    }
    sheet.querySelector("[data-waiting]").replaceWith(fresh.querySelector("[data-waiting]"));
    if (changed.length) announce(sheet.dataset.changedText);
    window.htmx?.process(sheet);
    sheet.querySelectorAll(".slots-tabs").forEach(makeTabs);
  }

  function announce(text) {
    const status = document.getElementById("status");
    if (!status) return;
    status.textContent = "";
    setTimeout(() => (status.textContent = text), 50);
  }

  async function press(id, command) {
    const slot = document.getElementById(id);
    const box = slot.querySelector(".gathering-tags input[data-enter]");
    const tags = box?.value;
    const asked = ask(command);
    if (box && !command.startsWith("find")) box.value = ""; // the next tag can be typed meanwhile
    try {
      const fresh = await asked;
      const other = fresh.querySelector(`#${id}`).cloneNode(true);
      const hadFocus = slot.contains(document.activeElement) || document.activeElement === document.body;
      const next = other.querySelector("input[data-enter]");
      if (box && next) next.value = box.value;
      slot.replaceWith(other);
      if (hadFocus) (other.querySelector("[autofocus]") ?? other.querySelector("fieldset"))?.focus();
      follow(fresh);
      sheet.dispatchEvent(new Event("change", { bubbles: true })); // no older autosave may have the last word
    } catch {
      if (box) box.value = [...new Set([tags, box.value])].filter(Boolean).join(", ");
      plain = true; // the wizard knows what to say of a lost connection or session
      form.requestSubmit([...slot.querySelectorAll("[name=do]")].find((button) => button.value === command));
      setTimeout(() => (plain = false), 1000);
    }
  }

  window.addEventListener("submit", (event) => {
    const button = event.submitter, slot = button?.closest(".slot");
    if (plain || form.ariaBusy || !slot || button.name !== "do" || button.closest(".upload")) return;
    event.preventDefault();
    if (slot.ariaBusy && !button.value.startsWith("add")) return; // its rows may have other numbers by now
    slot.ariaBusy = "true";
    queue = queue.then(() => press(slot.id, button.value)).finally(() => (slot.ariaBusy = null));
  }, true);

  sheet.addEventListener("input", ({ target }) => {
    if (!target.closest("[data-steers]")) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(async () => {
        if (form.ariaBusy) return;
        follow(await ask("refresh"));
        sheet.dispatchEvent(new Event("change", { bubbles: true }));
      }).catch(() => delete sheet.dataset.live); // which brings back the button
    }, target.matches("select, [type=radio], [type=checkbox]") ? 0 : PAUSE);
  });

  function makeTabs(holder) {
    const panels = [...holder.children].filter((one) => one.matches(".slot-tab:not([hidden])"));
    const old = holder.querySelector(":scope > .form-tabs");
    if (old?.panels.length === panels.length && panels.every((one, n) => one === old.panels[n])) return;
    old?.remove();
    if (!panels.length) return;
    const list = Object.assign(document.createElement("div"), { className: "form-tabs", role: "tablist", panels });
    for (const panel of panels) {
      const tab = Object.assign(document.createElement("button"), { type: "button", role: "tab", id: `${panel.id}-tab`, textContent: panel.dataset.label });
      tab.setAttribute("aria-controls", panel.id);
      tab.toggleAttribute("data-wrong", !!panel.querySelector(".error"));
      tab.addEventListener("click", () => open(panel));
      panel.role = "tabpanel";
      panel.setAttribute("aria-labelledby", tab.id);
      list.append(tab);
    }
    list.addEventListener("keydown", (event) => {
      const here = [...list.children].indexOf(event.target), way = document.dir === "rtl" ? -1 : 1;
      const there = { ArrowRight: here + way, ArrowLeft: here - way, Home: 0, End: -1 }[event.key];
      if (there === undefined) return;
      event.preventDefault();
      open(panels.at(there % panels.length)).focus();
    });
    holder.prepend(list);
    const wanted = (one) => (old ? one.id === holder.dataset.open : one.querySelector(".error, [autofocus]"));
    open(panels.find(wanted) ?? panels[0]);
  }

  function open(panel) {
    const holder = panel.parentElement;
    holder.dataset.open = panel.id;
    for (const one of holder.firstElementChild.panels) {
      const tab = document.getElementById(`${one.id}-tab`);
      one.toggleAttribute("data-behind", one !== panel);
      tab.ariaSelected = one === panel;
      tab.tabIndex = one === panel ? 0 : -1;
    }
    return document.getElementById(`${panel.id}-tab`);
  }

  // A link in the error summary opens the tabs that its field lies in.
  document.addEventListener("click", ({ target }) => {
    const link = target.closest(".error-summary a");
    let place = link && document.getElementById(decodeURIComponent(link.hash.slice(1)));
    while ((place = place?.parentElement.closest("[role=tabpanel]"))) open(place);
  }, true);

  sheet.querySelectorAll(".slots-tabs").forEach(makeTabs);
})();
