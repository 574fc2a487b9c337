// The player with drawing added. Edits are sent to the page, which answers with the changed network.

import { create } from "../player/player.js";
import { element, setText } from "../web/dom.js";
import { linkForm, nodeForm } from "./forms.js";
import { watchGestures } from "./gestures.js";
import { marks } from "./marks.js";

const RESEND_MILLISECONDS = 5000;

export class Editor {
  constructor(root, send) {
    // `pending` holds the edits that the page has not answered.
    Object.assign(this, { send, pending: [], selected: null, form: null, drag: null, touching: false });
    this.shell = create(root, (event) => this.hear(event));
    this.shell.node.editor = this;
    this.shell.node.addEventListener("keydown", (event) => this.press(event), true);
    this.hint = element("div", { class: "hint", role: "status" });
    this.marks = marks(this);
  }

  get network() {
    return this.session.movie.network;
  }

  async update(data) {
    // A new scene replaces the canvas, which would end the gesture.
    this.waiting = this.touching ? data : null;
    if (this.touching) return;
    const focused = this.form?.querySelector(":focus");
    await this.shell.update(data);
    const answered = this.pending.splice(0, this.pending.findIndex(({ id }) => id === data.done) + 1);
    this.spare = data.spare;
    if (this.shell.session !== this.session) this.attach(this.shell.session);
    if (answered.length) {
      this.error = data.error;
      this.sendPending();
    }
    const applied = !this.error && answered.some(({ form }) => form && form === this.form?.id);
    if (applied || !this.selected?.every((name) => this.place(name))) this.select(null, Boolean(focused));
    else focused?.focus({ preventScroll: true });
    this.session.set({});
  }

  attach(session) {
    const old = this.session;
    this.session = session;
    if (old?.movie.network.sheet === this.network.sheet) {
      Object.assign(session.camera, { zoom: old.camera.zoom, shift: old.camera.shift });
      session.camera.resize(old.camera.width, old.camera.height, old.camera.textScale);
      const picked = old.state.picked?.map((node) => this.network.names.indexOf(old.movie.network.names[node]));
      session.set({ picked: picked?.filter((node) => node >= 0) ?? null, numbers: old.state.numbers });
    }
    session.canvas.after(this.marks.node, this.form ?? "");
    session.canvas.closest(".stage").before(this.hint);
    session.parts.editor = { render: () => this.render() };
    // At once: until its first drawing the canvas is not in its place, and a quick click would miss.
    session.draw();
    watchGestures(this);
  }

  destroy() {
    clearTimeout(this.resend);
    this.shell.destroy();
  }

  /** What the player itself sends: a request that was clicked together, or one to remove. */
  hear({ type, nodes, replace, request }) {
    if (type === "request") this.edit("request", { nodes: nodes.map((node) => this.network.names[node]), replace });
    // Until the page answers, the numbers on the chips are out of date.
    else if (type === "drop" && !this.pending.length) this.edit("drop", { request });
  }

  edit(kind, details = {}) {
    this.error = null;
    this.pending.push({ id: `${Date.now()}${Math.random()}`, kind, ...details });
    if (this.pending.length === 1) this.sendPending();
    this.session.set({});
  }

  /** One message at a time, since a second would interrupt the page's run. Another widget may do so too. */
  sendPending() {
    clearTimeout(this.resend);
    if (!this.pending.length) return;
    this.send([...this.pending]);
    this.resend = setTimeout(() => this.sendPending(), RESEND_MILLISECONDS);
  }

  /** Set while a pointer is down. */
  hold(touching) {
    this.touching = touching;
    // After the click that ends the gesture.
    if (!touching && this.waiting) setTimeout(() => this.waiting && this.update(this.waiting), 30);
  }

  addNode(x, y) {
    const name = this.spare.find((spare) => !this.place(spare));
    if (name) this.edit("add", { name, at: this.session.camera.placeAt(x, y) });
  }

  /** Where on the canvas a node is, or will be once the page has answered. */
  place(name) {
    const { camera } = this.session;
    const node = this.network.names.indexOf(name);
    const coming = this.pending.findLast((edit) => edit.at && edit.name === name)?.at;
    if (!coming) return node < 0 ? null : [camera.x[node], camera.y[node]];
    const [corner, next] = [camera.placeAt(0, 0), camera.placeAt(1, 1)];
    return coming.map((value, axis) => (value - corner[axis]) / (next[axis] - corner[axis]));
  }

  /** The name of the node nearest to a point, if one is within `slack` of it. */
  nodeNear(x, y, slack) {
    const { camera } = this.session;
    const coming = this.pending.filter(({ at }) => at).map(({ name }) => [name, ...this.place(name)]);
    const drawn = this.network.names.map((name, node) => [name, camera.x[node], camera.y[node]]);
    let [best, reach] = [null, camera.radius + slack];
    for (const [name, nodeX, nodeY] of [...coming, ...drawn]) {
      const distance = Math.hypot(nodeX - x, nodeY - y);
      if (distance < reach) [best, reach] = [name, distance];
    }
    return best;
  }

  /** `names` is a node, the two ends of a link, or null. */
  select(names, focusCanvas = false) {
    this.form?.remove();
    this.selected = names;
    this.form = names && (names.length === 1 ? nodeForm : linkForm)(this, ...names);
    if (this.form) {
      this.error = null;
      this.session.canvas.after(this.form);
      this.placeForm();
      this.form.scrollIntoView({ block: "nearest" });
    }
    if (focusCanvas) this.session.canvas.focus({ preventScroll: true });
    this.session.set({ hover: null });
  }

  removeSelected() {
    this.edit("remove", { nodes: this.selected });
    this.select(null, true);
  }

  press(event) {
    const { state } = this.session;
    const [key, typing] = [event.key.toLowerCase(), Boolean(this.form?.contains(event.target))];
    const command = event.ctrlKey || event.metaKey;
    // The player's shortcuts must not take letters from a field.
    if (typing) event.stopPropagation();
    if (key === "escape" && this.selected) this.select(null, true);
    else if (event.target.matches("input, select")) return;
    else if (command && ["z", "y"].includes(key)) this.edit(key === "y" || event.shiftKey ? "redo" : "undo");
    else if (["delete", "backspace"].includes(key) && this.selected) this.removeSelected();
    else if (key === "enter" && !state.picked && state.hover?.node != null && event.target === this.session.canvas)
      this.select([this.network.names[state.hover.node]]);
    else if (/^[\d.]$/.test(key) && !command && this.selected?.length === 2) {
      event.stopPropagation();
      return this.form.querySelector("input").select();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  render() {
    const { state } = this.session;
    if (state.picked && this.selected) this.select(null);
    setText(this.hint, this.error ?? this.advice());
    this.hint.classList.toggle("error", Boolean(this.error));
    // The camera is brought up to date after the parts are drawn.
    queueMicrotask(() => {
      this.marks.render();
      if (this.form) this.placeForm();
    });
  }

  advice() {
    const { drag, selected, network } = this;
    if (this.session.state.picked) return "";
    if (drag?.onto) return `Let go to link ${drag.from} and ${drag.onto}.`;
    if (drag) return `Let go on a node to link to it, or anywhere else to move ${drag.from} there.`;
    const click = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
    if (selected) return `Change it, or remove it with Delete. ${click} beside the form to close it.`;
    if (network.names.length < 2) return `${click} in the picture to place a node.`;
    const target = this.session.state.numbers ? "number" : "link";
    const dragging = "Drag a node onto another to link them, or aside to move it.";
    return `${click} to place a node. ${dragging} ${click} a ${target} to change it.`;
  }

  /** Below what is selected, or above it where there is no room, and always inside the picture. */
  placeForm() {
    const { width, height, radius } = this.session.camera;
    const places = this.selected.map((name) => this.place(name));
    const [x, y] = [0, 1].map((axis) => (places[0][axis] + places.at(-1)[axis]) / 2);
    const { offsetWidth: across, offsetHeight: tall } = this.form;
    const away = radius + 18;
    const inside = (value, most) => Math.max(Math.min(value, most - 4), 4);
    const top = y + away + tall <= height || y < height / 2 ? y + away : y - away - tall;
    this.form.style.translate = `${inside(x - across / 2, width - across)}px ${inside(top, height - tall)}px`;
  }
}
