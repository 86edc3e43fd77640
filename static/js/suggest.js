// A search box fetches its script for suggestions when it is first used.
document.addEventListener("focusin", ({ target }) => {
  if (target.dataset?.suggest) import(target.dataset.suggest).then(({ attach }) => attach(target));
});
