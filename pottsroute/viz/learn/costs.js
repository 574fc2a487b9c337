// Changing a link's cost. The page solves the changed example and sends the figure anew.

import { element } from "../web/dom.js";

// Quick presses make one solve.
const WAIT_MILLISECONDS = 300;

export class CostEditor {
  constructor(figure, send) {
    Object.assign(this, { figure, send });
    this.links = element("select", { "aria-label": "Link", onchange: () => this.choose(this.links.value) });
    this.value = element("b", { role: "status" });
    const stepper = (sign, label, step) =>
      element("button", { "aria-label": label, onclick: () => this.step(step) }, sign);
    this.steppers = [stepper("−", "Cheaper", -0.1), stepper("+", "Dearer", 0.1)];
    this.reset = element("button", { onclick: () => this.change({ ...this.own }) }, "Reset");
    this.note = element("span", { class: "note" }, this.reset, "The text is about the original costs.");
    const [cheaper, dearer] = this.steppers;
    this.element = element("div", { class: "costs" }, "Change a cost", this.links, cheaper, this.value, dearer, this.note);
    figure.addEventListener("click", ({ target }) => {
      const link = target.closest("[data-link]")?.dataset.link;
      if (link) this.choose(link);
    });
  }

  load({ own, changed, range }) {
    clearTimeout(this.timer);
    Object.assign(this, { own, range, costs: { ...own, ...Object.fromEntries(changed) }, chosen: null });
    this.links.replaceChildren(...Object.keys(own).sort().map((link) => new Option([...link].join(" – "), link)));
    this.show();
  }

  choose(link) {
    this.links.value = this.chosen = link;
    this.show();
  }

  step(step) {
    this.chosen = this.links.value;
    this.change({ ...this.costs, [this.chosen]: Math.round(10 * (this.costs[this.chosen] + step)) / 10 });
  }

  change(costs) {
    this.costs = costs;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(costs), WAIT_MILLISECONDS);
    this.show();
  }

  show() {
    const cost = this.costs[this.links.value];
    this.value.textContent = cost.toFixed(1);
    this.steppers.forEach((stepper, end) => (stepper.disabled = cost === this.range[end]));
    this.note.hidden = Object.entries(this.own).every(([link, own]) => this.costs[link] === own);
    this.mark();
  }

  mark() {
    for (const plate of this.figure.querySelectorAll("[data-link]")) {
      const { link } = plate.dataset;
      plate.classList.toggle("chosen", link === this.chosen);
      plate.classList.toggle("changed", this.costs[link] !== this.own[link]);
    }
  }

  destroy() {
    clearTimeout(this.timer);
  }
}
