// An anonymous reader's trail, kept for this browser tab. solander/ui/navigation/trail.py has the same rules.
const KEY = "solander.trail";
const MOST_STEPS = 8;

// A page stays one step, whichever tab, box or results it shows.
function pageAt(url) {
  const path = url.split("?")[0].replace(/\/(tabs|boxes)\/.*/, "");
  return path === "/home" ? "/" : path;
}

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY)).filter(({ url }) => /^\/(?![/\\])/.test(url));
  } catch {
    return [];
  }
}

function store(steps) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(steps));
  } catch {
    // Without storage there is no trail.
  }
}

function follow() {
  const trail = document.getElementById("trail");
  if (!trail?.querySelector("button[type=button]")) return;
  const query = location.search.replace(/(?<=[?&])lang=[^&]*&?/g, "").replace(/[?&]$/, "");
  const [url, title] = [location.pathname + query, trail.dataset.title];
  let earlier = stored();
  if (title) {
    const seen = earlier.findIndex((step) => pageAt(step.url) === pageAt(url));
    earlier = earlier.slice(0, seen < 0 ? undefined : seen).slice(1 - MOST_STEPS);
    store([...earlier, { url, title }]);
  }
  draw(trail, earlier);
}

function draw(trail, steps) {
  const items = steps.map(({ url, title }) => {
    const item = document.createElement("li");
    item.append(Object.assign(document.createElement("a"), { href: url, textContent: title, dir: "auto" }));
    return item;
  });
  trail.querySelector("ol").replaceChildren(...items);
  trail.querySelector(".trail-back").href = steps.at(-1)?.url ?? "/";
  trail.hidden = !steps.length;
}

document.addEventListener("click", ({ target }) => {
  if (!target.closest("#trail button[type=button]")) return;
  store([]);
  follow();
  document.getElementById("main").focus();
});

// htmx pushes the addresses of tabs and results, and replaces the body when it goes back.
document.addEventListener("htmx:after:history:update", follow);
document.addEventListener("htmx:after:swap", ({ detail }) => detail.ctx.target === document.body && follow());
addEventListener("pageshow", ({ persisted }) => persisted && follow());
follow();
