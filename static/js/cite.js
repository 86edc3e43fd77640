// Copies a citation with its italics. Where the browser will not, the citation is left selected.
document.addEventListener("click", async ({ target }) => {
  const button = target.closest?.(".cite-copy");
  if (!button) return;
  const [text, said] = [".cite-text", ".cite-said"].map((one) => button.parentElement.querySelector(one));
  const part = (type, content) => ({ [type]: new Blob([content], { type }) });
  try {
    const parts = { ...part("text/plain", text.textContent), ...part("text/html", text.innerHTML) };
    await navigator.clipboard.write([new ClipboardItem(parts)]);
    said.textContent = button.dataset.copied;
  } catch {
    getSelection().selectAllChildren(text);
    said.textContent = button.dataset.selected;
  }
});
