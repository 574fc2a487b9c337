// The network, its subnetworks and the hypertree, with one selection across all three and the tables.

import { element, prefersStillness } from "../web/dom.js";
import { savePng, saveSvg } from "./export.js";
import { Finder } from "./finder.js";
import { inkOn } from "./marks.js";
import { Model } from "./model.js";
import { Panel } from "./panel.js";
import { explodedPicture, hypertreePicture, wholePicture } from "./pictures.js";
import { story } from "./story.js";
import { Table, ranking, same, subnetworks, suggestions } from "./tables.js";

const PULL_MILLISECONDS = 1400;
// A network this much wider than high gets wide panels.
const WIDE = 1.9;
// A hypertree of up to this many vertices starts unfolded, as the paper draws it.
const MOST_UNFOLDED = 26;
// The colour of new links, which no subnetwork has.
const NEW = "#e0189c";

export function create(root, send) {
  return new Explorer(root, send);
}

const button = (text, onclick, attributes = {}) => element("button", { onclick, ...attributes }, text);

class Explorer {
  constructor(root, send) {
    this.root = root;
    this.send = (event) => send({ ...event, scene: this.model.id });
    this.unfolder = button("", () => this.unfoldAll(!this.open.size), { class: "wordy" });
    this.spreader = button("Spread out", () => this.send({ spread: !this.model.spread }), { class: "wordy spreader" });
    this.panels = [
      new Panel("a", "The network", this, this.spreader),
      new Panel("b", "Its subnetworks", this),
      new Panel("c", "The hypertree", this, this.unfolder),
    ];
    this.finder = new Finder(this);
    this.clear = button("Show all", () => this.select(null));
    // A narrow screen shows one panel at a time.
    this.tabs = ["Network", "Subnetworks", "Hypertree"].map((name, at) => button(name, () => this.turnTo(at)));
    this.stage = element("div", { class: "stage" }, this.panels.map((panel) => panel.element));
    this.story = element("div", { class: "story", role: "status" });
    root.className = "explorer";
    root.append(
      element("div", { class: "tools" }, this.finder.elements, this.clear),
      this.pullAndSave(),
      element("div", { class: "tabs switch" }, this.tabs),
      this.stage,
      this.story,
      ...this.buildTables(),
    );
    root.onkeydown = (event) => event.key === "Escape" && this.select(null);
    this.turnTo(0);
  }

  pullAndSave() {
    const oninput = () => {
      cancelAnimationFrame(this.animation);
      this.turnTo(1);
      this.pull(this.slider.valueAsNumber);
    };
    this.slider = element("input", { type: "range", max: 1, step: 0.01, "aria-label": "Pull apart", oninput });
    const saver = (format, save) =>
      button(format, () => save(this.stage, this.panels, this.look().theme), { class: "saver", "aria-label": `Figure as ${format}`, title: "Save the figure" });
    return element(
      "div",
      { class: "tools extras" },
      element("label", {}, "Whole", this.slider, "Apart"),
      button("Replay", () => this.animate(), { class: "replay" }),
      saver("SVG", saveSvg),
      saver("PNG", savePng),
    );
  }

  buildTables() {
    const choose = (selection) => {
      this.select(same(selection, this.selection) ? null : selection);
      if (this.stage.getBoundingClientRect().top < -this.stage.offsetHeight / 3) this.stage.scrollIntoView({ block: "start" });
    };
    this.tables = ["What a loss cuts off", "New links", "Subnetworks"].map((label) => new Table(label, choose));
    this.rankers = { node: button("Split nodes", () => this.rank("node")), part: button("Bridges", () => this.rank("part")) };
    const section = (title, table, ...extras) =>
      element("section", {}, element("header", {}, element("h2", {}, title), extras), table.element);
    this.weakPoints = element(
      "div",
      { class: "pair" },
      section("What a loss cuts off", this.tables[0], element("div", { class: "switch" }, Object.values(this.rankers))),
      section("New links that go round the worst", this.tables[1]),
    );
    return [this.weakPoints, section("Subnetworks", this.tables[2])];
  }

  update({ scene, table, ways, added = [], height }) {
    Object.assign(this, { ways, added });
    // Without a table it is only a figure, and offers nothing that needs the page.
    this.root.classList.toggle("bare", !table);
    this.root.style.setProperty("--height", height);
    if (scene.id !== this.model?.id) this.load(scene);
    this.finder.list(this.model, ways);
    this.tables[2].show(...subnetworks(this.model, table ?? { rows: [] }));
    const gone = this.selection?.kind === "request" && !ways.some(({ number }) => number === this.selection.number);
    this.select(gone ? null : this.selection);
    // A new theme's colours arrive just after this call.
    requestAnimationFrame(() => this.draw());
  }

  destroy() {
    cancelAnimationFrame(this.animation);
    for (const panel of this.panels) panel.observer.disconnect();
  }

  load(scene) {
    // The button that changed the problem may be far below what it changed.
    if (this.model && scene.links.length !== this.model.links.length) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
    const model = (this.model = new Model(scene));
    Object.assign(this, { selection: null, hovered: null, emphasis: model.emphasis(null) });
    [wholePicture, explodedPicture, hypertreePicture].forEach((make, at) => this.panels[at].show(make(model)));
    this.finder.load(model);
    this.spreader.hidden = model.spread === null;
    this.spreader.setAttribute("aria-pressed", Boolean(model.spread));
    this.weakPoints.hidden = !model.splitNodes.length;
    this.rankers.part.disabled = !model.bridges.length;
    this.rank("node");
    this.tables[1].show(...suggestions(model, this.send));
    this.wide = model.places.every(([, y]) => y < 1 / WIDE);
    this.unfoldAll(model.count + model.members.length <= MOST_UNFOLDED);
    this.enlarge(null);
    this.animate();
  }

  rank(kind) {
    for (const [each, ranker] of Object.entries(this.rankers)) ranker.setAttribute("aria-pressed", each === kind);
    this.tables[0].show(...ranking(this.model, kind));
  }

  look() {
    const style = getComputedStyle(this.root);
    const background = style.getPropertyValue("--st-background-color").trim() || "#ffffff";
    const muted = inkOn(background) === "#000" ? "#56626f" : "#a9b4c0";
    const theme = { text: style.color, muted, background, accent: NEW, font: style.fontFamily };
    const { model, emphasis, hovered, added } = this;
    return { model, emphasis, hovered, added, theme };
  }

  draw() {
    for (const panel of this.panels) panel.draw();
  }

  turnTo(shown) {
    this.panels.forEach((panel, at) => {
      panel.element.classList.toggle("current", at === shown);
      this.tabs[at].setAttribute("aria-pressed", at === shown);
    });
  }

  unfoldAll(open) {
    this.open = new Set(open ? this.model.folds.keys() : []);
    this.unfold();
  }

  unfold() {
    this.panels[2].picture.unfold(this.open, this.emphasis.needed);
    this.unfolder.textContent = this.open.size ? "Fold" : "Unfold";
    this.draw();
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

  search(text) {
    const node = text.trim() ? this.model.find(text) : null;
    if (node === undefined) {
      this.story.textContent = `No node is named “${text}”.`;
    } else {
      this.select(node === null ? null : { kind: "node", number: node });
    }
  }

  /** A click on a hub also unfolds it. A second click on the same thing, or one on nothing, undoes it all. */
  pick(target) {
    if (!target) return this.select(null);
    const { split, node, parts, fold, folded } = target;
    const several = (this.model.folds[fold]?.parts ?? parts).length > 1;
    let picked = { kind: "part", number: parts[0] };
    if (split) picked = { kind: "node", number: node };
    else if (several) picked = { kind: "fold", number: this.model.foldOf.get(this.model.count + parts[0]) };
    const again = same(picked, this.selection) && !folded;
    if (folded) this.open.add(fold);
    else if (again) this.open.delete(fold);
    this.select(again ? null : picked);
  }

  select(selection) {
    const { model } = this;
    this.selection = selection;
    this.emphasis = model.emphasis(selection, this.ways, this.added);
    this.finder.show(selection);
    this.clear.disabled = !selection;
    this.story.replaceChildren(...story(model, selection, this.emphasis, this.send));
    const { kind, number } = selection ?? {};
    const parts = new Set(kind === "node" ? model.homes[number] : kind === "request" || kind === "fold" ? this.emphasis.lit.keys() : []);
    for (const table of this.tables) table.mark(selection, (row) => row.kind === "part" && parts.has(row.number));
    this.unfold();
    if (kind === "node") for (const panel of this.panels) panel.reveal(number);
  }
}
