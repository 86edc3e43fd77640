// The upload page: choosing and dropping, the queue, and changing the list without leaving.

const transfers = new Set();
const page = () => document.querySelector(".uploader");
const figure = (number, options) => number.toLocaleString(document.documentElement.lang, options);
const percent = (share) => figure(Math.floor(share * 100) / 100, { style: "percent" });
const isBusy = () => [...transfers].some((one) => one.running || one.state === "waiting");

function size(bytes) {
  const [unit, scale] = bytes < 1e6 ? ["kilobyte", 1e3] : bytes < 1e9 ? ["megabyte", 1e6] : ["gigabyte", 1e9];
  return figure(bytes / scale, { style: "unit", unit, maximumFractionDigits: 1 });
}

function words(key, values = {}) {
  return JSON.parse(page().dataset.words)[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

function cause({ status, message }) {
  return status ? message || words(status === 507 ? "full" : "failed", { status }) : document.body.dataset.offline;
}

// Added, not replaced, so that news in quick succession is all read out.
function announce(text) {
  const line = page().querySelector("[data-news]").appendChild(document.createElement("span"));
  line.textContent = `${text} `;
  setTimeout(() => line.remove(), 20_000);
}

function complain(text) {
  const line = Object.assign(document.createElement("p"), { className: "error", textContent: text });
  page().querySelector("#upload-errors").replaceChildren(line);
  announce(text);
  line.scrollIntoView({ block: "nearest" });
}

function calm() {
  page().querySelector("#upload-errors").replaceChildren();
  page().querySelector("#upload-files").removeAttribute("aria-invalid");
}

function discard(row, heir) {
  if (row.contains(document.activeElement)) (heir ?? page().querySelector("#upload-files")).focus();
  row.remove();
}

class Transfer {
  constructor(file) {
    this.file = file;
    this.name = file.name;
    this.row = page().querySelector("template").content.firstElementChild.cloneNode(true);
    this.row.querySelector(".transfer-name").textContent = file.name;
    for (const part of this.row.querySelectorAll("[aria-label]")) part.ariaLabel = file.name;
    this.bar = Object.assign(this.row.querySelector("progress"), { max: file.size || 1 });
    this.quarter = 0;
    page().querySelector(".transfers").append(this.row);
    transfers.add(this);
    const left = page().querySelector(`.transfer[data-name="${CSS.escape(file.name)}"][data-size="${file.size}"]`);
    if (left) this.adopt(left.dataset.key);
    if (file.size > Number(page().dataset.largest)) this.fail("refused", words("large"));
    else if (!file.size) this.fail("refused", words("empty"));
    else this.show("waiting", words("waiting"));
  }

  get isStopped() {
    return ["stopped", "failed", "refused"].includes(this.state);
  }

  show(state, text) {
    this.state = this.row.dataset.state = state;
    this.row.querySelector(".transfer-state").textContent = text;
    this.row.querySelector("[data-sign-in]").hidden = true;
    const toggle = this.row.querySelector("[data-verb=toggle]");
    const label = this.isStopped ? toggle.dataset.resume : toggle.dataset.pause;
    if (toggle.textContent !== label) toggle.textContent = label;
  }

  fail(state, text) {
    this.show(state, text);
    announce(`${this.name}: ${text}`);
  }

  // Progress is spoken at each quarter.
  report(state, bytes = this.bar.value) {
    if (state === "offline" && this.state !== state) announce(words(state));
    this.bar.value = bytes;
    this.show(state, words(state, { sent: size(bytes), size: size(this.file.size) }));
    const quarter = Math.floor(this.bar.position * 4);
    if (quarter > this.quarter && quarter < 4) announce(words("progress", { name: this.name, percent: percent(this.bar.position) }));
    this.quarter = quarter;
  }

  // It takes the place of the row that an interruption left.
  adopt(key) {
    const left = page().querySelector(`.transfer[data-key="${key}"]`);
    if (left) this.bar.value = left.querySelector("progress").value;
    left?.remove();
    this.key = key;
  }

  async run() {
    const { signal } = (this.running = new AbortController());
    announce(words("began", this));
    this.report("sending");
    try {
      await send(this.file, page().dataset, { signal, report: this.report.bind(this), onKey: this.adopt.bind(this) });
      this.leave((await refresh()).at(-1)?.querySelector("fieldset"));
      announce(words("done", this));
    } catch (error) {
      if (!signal.aborted) this.explain(error);
    }
    this.running = null;
    next();
  }

  explain(error) {
    this.fail("failed", error instanceof DOMException ? words("unreadable") : cause(error));
    this.row.querySelector("[data-sign-in]").hidden = error.status !== 401;
  }

  toggle() {
    if (this.isStopped) {
      this.show("waiting", words("waiting"));
      return next();
    }
    this.running?.abort();
    this.fail("stopped", words("paused", { percent: percent(this.bar.position) }));
  }

  async cancel() {
    if (!this.isStopped) this.toggle();
    if (this.key) await ask("DELETE", `${page().dataset.url}/${this.key}`);
    this.leave();
    announce(words("cancelled", this));
    await refresh(); // it may just have arrived
  }

  leave(heir) {
    transfers.delete(this);
    discard(this.row, heir);
  }
}

// One at a time: the first file is then safe soonest.
function next() {
  if ([...transfers].some((one) => one.running)) return;
  const first = [...transfers].find((one) => one.state === "waiting");
  if (first) first.run();
  else calm();
}

function add(files) {
  calm();
  for (const file of files) {
    const twin = [...transfers].find((one) => one.name === file.name && one.file.size === file.size);
    if (twin?.isStopped) twin.leave();
    if (!twin || twin.isStopped) new Transfer(file);
  }
  next();
}

async function fetchList(options) {
  const url = page().closest("form").getAttribute("action");
  const response = await fetch(url, { ...options, headers: { "HX-Request-Type": "partial" } });
  const { renewToken } = JSON.parse(response.headers.get("HX-Trigger") ?? "{}");
  if (renewToken) document.dispatchEvent(new CustomEvent("renewToken", { detail: renewToken }));
  const answer = new DOMParser().parseFromString(await response.text(), "text/html");
  const list = answer.querySelector(".deposit-files");
  if (!list) throw new Refusal(response.status, answer.querySelector(".notice")?.textContent.trim());
  return list;
}

// In turn, so that an older list never replaces a newer.
let refreshing = Promise.resolve();
const refresh = (options) => (refreshing = refreshing.catch(() => {}).then(() => fetchList(options)).then(showList));

// Rows that are there already stay, with what is being typed in them. Returns the new ones.
function showList(fresh) {
  const list = page().querySelector(".deposit-files");
  const focused = document.activeElement;
  const old = new Map([...list.children].map((row) => [row.dataset.mark, row]));
  const rows = [...fresh.children].map((row) => old.get(row.dataset.mark) ?? row);
  for (const row of old.values()) if (!rows.includes(row)) discard(row);
  rows.forEach((row, index) => list.children[index] === row || list.insertBefore(row, list.children[index] ?? null));
  if (list.contains(focused) && document.activeElement !== focused) focused.focus();
  if (!list.querySelector("[name=primary]:checked")) page().querySelector(".no-primary input").checked = true;
  return rows.filter((row) => !old.has(row.dataset.mark));
}

// The page's own buttons, sent as they would be without the script, so that uploads run on.
async function change(button) {
  const { form, value, dataset: { verb } } = button;
  const row = button.closest("li");
  const { name } = row.dataset;
  if (verb === "remove" && !confirm(words("remove", { name }))) return;
  const body = new FormData(form);
  body.set("do", value);
  await refresh({ method: "POST", body });
  if (verb === "cancel") discard(row);
  // At either end, the button that was pressed is gone.
  if (row.isConnected && getComputedStyle(button).visibility === "hidden") {
    row.querySelector(`[data-verb=${verb === "up" ? "down" : "up"}]`).focus();
  }
  const number = row.isConnected && [...row.parentElement.children].indexOf(row) + 1;
  announce(words({ remove: "removed", cancel: "cancelled" }[verb] ?? "moved", { name, number }));
}

function prepare() {
  if (!page() || "ready" in page().dataset) return;
  page().dataset.ready = "";
  for (const part of page().querySelectorAll("[data-plain], [data-scripted]")) part.hidden = "plain" in part.dataset;
  page().querySelector("#upload-files").removeAttribute("name"); // so that no form sends them again
  page().querySelector("#upload-files").dispatchEvent(new Event("change", { bubbles: true })); // chosen early
}

document.addEventListener("change", ({ target }) => {
  if (target.id !== "upload-files" || !target.files.length) return;
  add([...target.files]);
  target.value = "";
});

document.addEventListener("click", async (event) => {
  const button = event.target.closest(".uploader [data-verb]");
  if (!button) return;
  event.preventDefault();
  const transfer = [...transfers].find((one) => one.row.contains(button));
  try {
    await (transfer ? transfer[button.dataset.verb]() : change(button));
  } catch (error) {
    complain(cause(error));
  }
});

// Anywhere on the page: a near miss would otherwise open the file in its place.
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!page() || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    page().toggleAttribute("data-dragging", type === "dragover");
    if (type === "drop") add([...event.dataTransfer.files]);
  });
}

addEventListener("submit", (event) => {
  if (!isBusy() || !event.target.contains(page())) return;
  event.preventDefault();
  event.stopPropagation();
  complain(words("stay"));
}, true);

addEventListener("beforeunload", (event) => isBusy() && event.preventDefault());
document.addEventListener("htmx:after:swap", prepare);
prepare();
