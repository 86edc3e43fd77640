// A custom element comes to life by itself, whether it arrives with the page or in an htmx swap.
customElements.define("media-player", class extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", ({ target }) => {
      const seconds = Number(target.closest("[data-skip]")?.dataset.skip);
      if (seconds) this.querySelector("audio, video").currentTime += seconds;
    });
  }
});
