// One movie on show: the state that all parts read, the actions that change it, and the drawing loop.

import { element, prefersStillness } from "../web/dom.js";
import { caption, legend } from "./captions.js";
import { advanced, frameSeconds } from "./clock.js";
import { iconButton } from "./controls.js";
import { curves } from "./curves.js";
import { clamp } from "./format.js";
import { inspector } from "./inspector.js";
import { shortcuts } from "./keyboard.js";
import { paint } from "./paint.js";
import { CanvasPen } from "./pens.js";
import { picker } from "./picker.js";
import { watchPointer } from "./pointer.js";
import { toolbar } from "./toolbar.js";
import { tooltip } from "./tooltip.js";
import { transport } from "./transport.js";

const FEW_ARCS = 70;

/** `shell` is what outlasts a movie: its element, the theme, `send` and `present`. `kept` is state to carry over. */
export class Session {
  constructor(shell, movie, camera, options, kept) {
    Object.assign(this, { shell, movie, camera, seconds: frameSeconds(movie.frames) });
    this.state = startingState(movie, options, kept);
    this.shortcuts = shortcuts(this);
    const label = `${movie.title || "Network"}: ${movie.nodeCount} nodes. Press N to go through the nodes.`;
    this.canvas = element("canvas", { tabindex: 0, role: "application", "aria-label": label });
    const parts = Object.entries({ toolbar, picker, caption, inspector, tooltip, legend, transport, curves });
    this.parts = Object.fromEntries(parts.map(([name, build]) => [name, build(this)]));
    this.assemble();
    watchPointer(this);
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.canvas);
    this.set({});
  }

  assemble() {
    const part = (name) => this.parts[name].node;
    const zooming = element(
      "div",
      { class: "zooming" },
      iconButton("plus", "Zoom in", () => this.zoom(1.4), "+"),
      iconButton("minus", "Zoom out", () => this.zoom(1 / 1.4), "−"),
      iconButton("fit", "Reset the picture", () => this.fit(), "0"),
    );
    const picture = element("div", { class: "picture" }, this.canvas, zooming, part("tooltip"));
    const stage = element(
      "div",
      { class: "stage" },
      element("div", { class: "scene" }, part("caption"), picture),
      part("inspector"),
    );
    this.shell.node.replaceChildren(
      part("toolbar"),
      part("picker"),
      stage,
      part("legend"),
      part("transport"),
      part("curves"),
    );
  }

  destroy() {
    cancelAnimationFrame(this.pending);
    this.observer.disconnect();
  }

  set(changes) {
    Object.assign(this.state, changes);
    this.pending ||= requestAnimationFrame((now) => this.tick(now));
  }

  send(event) {
    this.shell.send({ ...event, scene: this.movie.id });
  }

  present(on) {
    this.shell.present(on);
  }

  seek(frame) {
    this.set({ position: clamp(frame, 0, this.movie.last), playing: false });
  }

  step(frames) {
    this.seek(Math.floor(this.state.position) + frames);
  }

  togglePlay() {
    const { playing, position } = this.state;
    if (playing) this.step(0);
    else this.set({ playing: this.movie.last > 0, position: position < this.movie.last ? position : 0 });
  }

  zoom(factor) {
    this.camera.zoomAt(this.camera.width / 2, this.camera.height / 2, factor);
    this.set({});
  }

  fit() {
    this.camera.reset();
    this.set({});
  }

  startPicking() {
    this.step(0);
    this.set({ picked: [], inspected: null, menu: null });
    this.canvas.focus({ preventScroll: true });
  }

  click(target) {
    const { picked, options, inspected } = this.state;
    const node = target?.node ?? null;
    if (picked) {
      if (node !== null)
        this.set({ picked: picked.includes(node) ? picked.filter((other) => other !== node) : [...picked, node] });
    } else if (options.clicks) {
      if (target) this.send({ type: "click", node, arc: target.arc });
    } else if (this.movie.neurons && node !== null) {
      this.set({ inspected: node === inspected ? null : node, view: "neurons", worked: null, hover: null });
    }
  }

  sight() {
    const { movie, camera, state } = this;
    return { movie, camera, state, moment: movie.at(prefersStillness() ? Math.floor(state.position) : state.position) };
  }

  tick(now) {
    const { state, movie } = this;
    const running = state.playing && this.shell.visible;
    if (running && this.before) {
      // After a pause of the whole tab, go on from where it was.
      state.position = advanced(state.position, state.speed * Math.min((now - this.before) / 1000, 0.25), this.seconds);
      state.playing = state.position < movie.last;
    }
    this.before = running && state.playing ? now : null;
    this.pending = null;
    this.draw();
    if (this.before) this.set({});
  }

  draw() {
    const { canvas, camera, state } = this;
    const sight = this.sight();
    for (const part of Object.values(this.parts)) part.render(sight);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!width || !height) return;
    const textScale = state.presenting
      ? clamp(innerHeight / 520, 1.4, 2.6)
      : clamp(Math.min(width / 950, height / 520), 1, 1.3);
    if (width !== camera.width || height !== camera.height || textScale !== camera.textScale)
      camera.resize(width, height, textScale);
    paint(new CanvasPen(canvas, width, height, Math.min(devicePixelRatio, 2), this.shell.theme), sight);
  }
}

function startingState(movie, options, kept) {
  const playing = (options.autoplay ?? true) && movie.last > 0 && !prefersStillness();
  const { costs } = movie.network;
  const alike = movie.reverse.every((back, arc) => back < 0 || costs[back] === costs[arc]);
  const state = {
    view: options.view ?? "neurons",
    focus: options.focus ?? 0,
    solo: options.focus != null,
    numbers: movie.arcCount <= (alike ? FEW_ARCS : FEW_ARCS / 3),
    inspected: options.inspect ?? null,
    speed: 1,
    presenting: false,
    ...kept,
    options,
    playing,
    position: Math.round(movie.last * (options.start ?? (playing ? 0 : 1))),
    heard: [],
    hover: null,
    menu: null,
    picked: null,
    worked: null,
  };
  if (!movie.neurons) Object.assign(state, { view: "loads", inspected: null });
  if (state.focus >= movie.requests.length) Object.assign(state, { focus: 0, solo: false });
  return state;
}
