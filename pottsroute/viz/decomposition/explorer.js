// The network, its subnetworks and the hypertree, with one selection across all three.

import { element, prefersStillness } from "../web/dom.js";
import { Model } from "./model.js";
import { Panel } from "./panel.js";
import { explodedPicture, hypertreePicture, wholePicture } from "./pictures.js";
import { fillTable, requestName, story } from "./story.js";

const PULL_MILLISECONDS = 1400;
// A network this much wider than high gets wide panels.
const WIDE = 1.9;

export function create(root) {
  return new Explorer(root);
}

class Explorer {
  constructor(root) {
    this.root = root;
    this.panels = [
      new Panel("a", "The network", this),
      new Panel("b", "Its subnetworks", this),
      new Panel("c", "The hypertree", this),
    ];
    const oninput = () => {
      cancelAnimationFrame(this.animation);
      this.pull(this.slider.valueAsNumber);
    };
    this.slider = element("input", { type: "range", max: 1, step: 0.01, "aria-label": "Pull apart", oninput });
    this.choosers = { request: this.chooser("request", "Request"), node: this.chooser("node", "Split node") };
    this.clear = element("button", { onclick: () => this.select(null) }, "Show all");
    this.stage = element("div", { class: "stage" }, this.panels.map((panel) => panel.element));
    this.story = element("div", { class: "story", role: "status" });
    this.table = element("table");
    this.scroller = element("div", { class: "scroller" }, this.table);
    const tools = element(
      "div",
      { class: "tools" },
      this.choosers.request,
      this.choosers.node,
      this.clear,
      element("label", {}, "Whole", this.slider, "Apart"),
      element("button", { onclick: () => this.animate() }, "Replay"),
    );
    root.className = "explorer";
    root.append(tools, this.stage, this.story, this.scroller);
    root.onkeydown = (event) => event.key === "Escape" && this.select(null);
  }

  chooser(kind, label) {
    const onchange = ({ target }) => this.select(target.value ? { kind, number: Number(target.value) } : null);
    return element("select", { "aria-label": label, onchange });
  }

  update({ scene, table, height }) {
    this.listed = table;
    this.scroller.hidden = !table;
    this.root.style.setProperty("--height", height);
    if (scene.id !== this.model?.id) this.load(scene);
    this.list();
    this.select(this.selection);
    // A new theme's colours arrive just after this call.
    requestAnimationFrame(() => this.draw());
  }

  destroy() {
    cancelAnimationFrame(this.animation);
    for (const panel of this.panels) panel.observer.disconnect();
  }

  load(scene) {
    const model = (this.model = new Model(scene));
    Object.assign(this, { selection: null, hovered: null, emphasis: model.emphasis(null) });
    [wholePicture, explodedPicture, hypertreePicture].forEach((make, at) => this.panels[at].show(make(model)));
    const offer = (chooser, prompt, options) => {
      chooser.replaceChildren(new Option(prompt, ""), ...options.map(([value, text]) => new Option(text, value)));
      chooser.disabled = !options.length;
    };
    const requests = model.requests.map((ends, number) => [number, `${number + 1}: ${requestName(model, ends)}`]);
    offer(this.choosers.request, "Follow a request…", requests);
    offer(this.choosers.node, "Remove a split node…", model.splitNodes.map((node) => [node, `Without ${model.names[node]}`]));
    this.wide = model.places.every(([, y]) => y < 1 / WIDE);
    this.enlarge(null);
    this.animate();
  }

  list() {
    const chosen = this.selection?.kind === "part" ? this.selection.number : null;
    const choose = (part) => this.pick({ parts: [part] });
    this.rows = this.listed ? fillTable(this.table, this.model, this.listed, chosen, choose) : new Map();
  }

  look() {
    const style = getComputedStyle(this.root);
    const background = style.getPropertyValue("--st-background-color") || "#fff";
    const { model, emphasis, hovered } = this;
    return { model, emphasis, hovered, theme: { text: style.color, background, font: style.fontFamily } };
  }

  draw() {
    for (const panel of this.panels) panel.draw();
  }

  pull(amount) {
    this.slider.value = amount;
    this.panels[1].picture.pull(amount);
    this.panels[1].draw();
  }

  animate() {
    cancelAnimationFrame(this.animation);
    if (prefersStillness() || this.model.huge) return this.pull(1);
    let started;
    const step = (now) => {
      started ??= now + 250;
      const share = Math.min(Math.max((now - started) / PULL_MILLISECONDS, 0), 1);
      this.pull(share * share * (3 - 2 * share));
      if (share < 1) this.animation = requestAnimationFrame(step);
    };
    this.pull(0);
    this.animation = requestAnimationFrame(step);
  }

  enlarge(panel) {
    this.enlarged = panel === this.enlarged ? null : panel;
    const main = this.enlarged ?? (this.wide ? this.panels[1] : null);
    this.stage.classList.toggle("stacked", Boolean(main));
    this.stage.classList.toggle("enlarged", Boolean(this.enlarged));
    if (this.enlarged) this.story.scrollIntoView({ block: "nearest" });
    for (const each of this.panels) {
      each.element.classList.toggle("main", each === main);
      each.enlarger.setAttribute("aria-pressed", each === this.enlarged);
    }
  }

  hover(target) {
    const identity = (it) => it && (it.split ? `node ${it.node}` : `part ${it.parts[0]}`);
    if (this.model.huge || identity(target) === identity(this.hovered)) return;
    this.hovered = target;
    this.draw();
  }

  /** A second click on the same thing, or one on nothing, clears the selection. */
  pick(target) {
    const picked = target && (target.split ? { kind: "node", number: target.node } : { kind: "part", number: target.parts[0] });
    const again = picked?.kind === this.selection?.kind && picked?.number === this.selection?.number;
    this.select(again ? null : picked);
  }

  select(selection) {
    this.selection = selection;
    this.emphasis = this.model.emphasis(selection);
    for (const [kind, chooser] of Object.entries(this.choosers)) {
      chooser.value = selection?.kind === kind ? selection.number : "";
    }
    this.clear.disabled = !selection;
    this.story.replaceChildren(...story(this.model, selection, this.emphasis));
    if (selection?.kind === "part" && !this.rows.has(selection.number)) this.list();
    const marked = selection?.kind === "node" ? new Set(this.model.homes[selection.number]) : this.emphasis.lit;
    for (const [part, row] of this.rows) row.classList.toggle("marked", Boolean(selection) && marked.has(part));
    const first = this.table.querySelector(".marked");
    const hidden = first && first.offsetTop - this.scroller.scrollTop;
    if (first && (hidden < first.offsetHeight || hidden > this.scroller.clientHeight - first.offsetHeight)) {
      this.scroller.scrollTop = first.offsetTop - 2 * first.offsetHeight;
    }
    this.draw();
  }
}
