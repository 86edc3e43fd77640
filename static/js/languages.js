// The selector is a <details>. Its links follow a query that htmx has changed since the page came.
for (const selector of document.querySelectorAll(".languages")) {
  selector.addEventListener("toggle", () => {
    for (const link of selector.querySelectorAll('a[href^="?"]')) {
      const query = new URLSearchParams(location.search);
      query.set("lang", new URL(link.href).searchParams.get("lang"));
      link.setAttribute("href", `?${query}`);
    }
  });
  selector.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    selector.open = false;
    selector.querySelector("summary").focus();
  });
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, (event) => {
      if (!selector.contains(event.target)) selector.open = false;
    });
  }
}
