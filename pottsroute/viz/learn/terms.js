// A term of the chapter's equation, its button under the figure and its part of the picture light up together.

import { element } from "../web/dom.js";

// The equation is on the page, outside the figure. KaTeX has had both names for an underlined term.
const UNDERLINED = ".st-key-lesson .katex-html :is(.underline, .katex-underline)";

export class Terms {
  constructor(figure) {
    Object.assign(this, { figure, terms: [], buttons: [], pinned: -1, pointed: -1, listening: new AbortController() });
    this.element = element("div", { class: "terms" });
    const under = (event) => {
      const path = event.composedPath();
      const places = [[...document.querySelectorAll(UNDERLINED)], this.buttons];
      return Math.max(...places.map((all) => all.findIndex((node) => path.includes(node))));
    };
    const listen = (type, handle) => document.addEventListener(type, handle, { signal: this.listening.signal });
    listen("pointermove", (event) => {
      const pointed = event.pointerType === "mouse" ? under(event) : -1;
      if (pointed !== this.pointed) this.set({ pointed });
    });
    listen("click", (event) => {
      const clicked = under(event);
      if (clicked >= 0) this.set({ pinned: clicked === this.pinned ? -1 : clicked, pointed: -1 });
    });
  }

  /** Each term is its words, and the names of its parts in the picture. */
  load(terms) {
    this.terms = terms.map(([, parts]) => parts.split(" "));
    this.buttons = terms.map(([words]) => element("button", {}, words));
    this.element.replaceChildren("Light up", ...this.buttons);
    this.set({ pinned: -1, pointed: -1 });
  }

  set(changes) {
    Object.assign(this, changes);
    this.lit = this.pointed >= 0 ? this.pointed : this.pinned;
    document.querySelectorAll(UNDERLINED).forEach((term, at) => term.toggleAttribute("data-lit", at === this.lit));
    this.buttons.forEach((button, at) => button.setAttribute("aria-pressed", at === this.lit));
    this.mark();
  }

  mark() {
    const parts = this.terms[this.lit] ?? [];
    this.figure.classList.toggle("focused", parts.length > 0);
    for (const part of this.figure.querySelectorAll("[data-term]")) part.classList.toggle("lit", parts.includes(part.dataset.term));
  }

  destroy() {
    this.listening.abort();
  }
}
