// One film on show: the state that all parts read, the actions that change it, and the drawing loop.

import { element, prefersStillness } from "../web/dom.js";
import { arcPanel } from "./arc_panel.js";
import { bookmarked } from "./bookmark.js";
import { caption, legend } from "./captions.js";
import { advanced } from "./clock.js";
import { iconButton } from "./controls.js";
import { curves } from "./curves.js";
import { clamp } from "./format.js";
import { inspector } from "./inspector.js";
import { shortcuts } from "./keyboard.js";
import { paint } from "./paint.js";
import { CanvasPen } from "./pens.js";
import { picker } from "./picker.js";
import { watchPointer } from "./pointer.js";
import { thermometer } from "./thermometer.js";
import { toolbar } from "./toolbar.js";
import { tooltip } from "./tooltip.js";
import { transport } from "./transport.js";
import { openingState, viewsOf } from "./views.js";

// The first are built once. The others are about one movie, so they are built anew for each act.
const FILM_PARTS = { transport, curves, thermometer };
const ACT_PARTS = { toolbar, picker, caption, inspector, tooltip, legend, arcPanel };

/**
 * `shell` is what outlasts a film: its element, the options, the theme, `send` and `present`.
 * `ghost` is an earlier film of the same problem, or null. `kept` is state to carry over.
 */
export class Session {
  constructor(shell, film, ghost, camera, kept) {
    Object.assign(this, { shell, film, ghost, camera, parts: {} });
    this.opening = openingState(film.acts[0].movie, shell.options);
    const marked = shell.bookmark && film.frames.length ? bookmarked(shell.bookmark, film) : {};
    this.state = { ...startingState(film, shell.options), ...this.opening, ...kept, ...marked };
    this.shortcuts = shortcuts(this);
    this.enter(film.actAt(this.state.position));
    for (const [name, build] of Object.entries(FILM_PARTS)) this.parts[name] = build(this);
    const label = `${this.movie.title || "Network"}: ${this.movie.nodeCount} nodes. Press N to go through the nodes.`;
    this.canvas = element("canvas", { tabindex: 0, role: "application", "aria-label": label });
    this.assemble();
    watchPointer(this);
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.canvas);
    this.set({});
  }

  enter(act) {
    const { state, opening } = this;
    const { movie } = act;
    if (this.act) state.focus = this.film.follow(state.focus, this.act, act);
    Object.assign(this, { act, movie });
    if (!movie.requests[state.focus]) Object.assign(state, { focus: 0, solo: opening.solo });
    if (!viewsOf(movie).includes(state.view)) state.view = viewsOf(movie)[0];
    if (!movie.neurons) state.inspected = null;
    const hadFocus = this.canvas && this.shell.node.matches(":focus-within");
    for (const [name, build] of Object.entries(ACT_PARTS)) {
      const part = build(this);
      this.parts[name]?.node.replaceWith(part.node);
      this.parts[name] = part;
    }
    if (hadFocus && !this.shell.node.matches(":focus-within")) this.canvas.focus({ preventScroll: true });
  }

  assemble() {
    const part = (name) => this.parts[name].node;
    const box = (kind, ...children) => element("div", { class: kind }, children);
    const zooming = box(
      "zooming",
      iconButton("plus", "Zoom in", () => this.zoom(1.4), "+"),
      iconButton("minus", "Zoom out", () => this.zoom(1 / 1.4), "−"),
      iconButton("fit", "Reset the picture", () => this.fit(), "0"),
    );
    const picture = box("picture", this.canvas, zooming, part("tooltip"), part("arcPanel"));
    const scene = box("scene", part("caption"), box("beside", part("thermometer"), picture));
    this.shell.node.replaceChildren(
      box("screen", part("toolbar"), part("picker"), box("stage", scene, part("inspector")), part("transport")),
      part("legend"),
      part("curves"),
    );
  }

  destroy() {
    cancelAnimationFrame(this.pending);
    // A part that loses the focus as it is removed must not start the loop again.
    this.pending = true;
    this.observer.disconnect();
  }

  set(changes) {
    Object.assign(this.state, changes);
    if (this.film.actAt(this.state.position) !== this.act) this.enter(this.film.actAt(this.state.position));
    this.pending ||= requestAnimationFrame((now) => this.tick(now));
  }

  send(event) {
    this.shell.send({ ...event, scene: this.movie.id, act: this.act.number });
  }

  present(on) {
    this.shell.present(on);
  }

  seek(frame) {
    this.set({ position: clamp(frame, 0, this.film.last), playing: false });
  }

  step(frames) {
    this.seek(Math.floor(this.state.position) + frames);
  }

  togglePlay() {
    const { playing, position } = this.state;
    if (playing) this.step(0);
    else this.set({ playing: this.film.last > 0, position: position < this.film.last ? position : 0 });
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
    this.set({ picked: [], inspected: null, arc: null, menu: null });
    this.canvas.focus({ preventScroll: true });
  }

  /** Shuts the panel that this entry of the state opens. */
  close(name) {
    this.set({ [name]: null, hover: null });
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
      this.set({ inspected: node === inspected ? null : node, view: "neurons", worked: null, hover: null, arc: null });
      // On a phone the inspector opens below the picture, where it would be missed.
      if (inspected === null && this.shell.node.matches(".narrow"))
        requestAnimationFrame(() => this.shell.node.scrollIntoView({ behavior: prefersStillness() ? "auto" : "smooth" }));
    } else if (this.movie.frames.length) {
      const arc = target?.arc === this.state.arc ? null : (target?.arc ?? null);
      if (arc !== null) this.step(0);
      this.set({ arc, hover: null });
    }
  }

  sight() {
    const { movie, camera, state } = this;
    const position = Math.min(state.position - this.act.start, this.act.last);
    return { movie, camera, state, moment: movie.at(prefersStillness() ? Math.floor(position) : position) };
  }

  tick(now) {
    const { state, film } = this;
    const running = state.playing && this.shell.visible;
    if (running && this.before) {
      // After a pause of the whole tab, go on from where it was.
      const elapsed = state.speed * Math.min((now - this.before) / 1000, 0.25);
      const end = state.options.intervening && state.position < film.heldUntil ? film.heldUntil : film.last;
      const position = Math.min(advanced(state.position, elapsed, film.seconds), end);
      this.set({ position, playing: position < end });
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
    if (state.options.intervening) this.shell.reportBookmark(this);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!width || !height) return;
    const textScale = state.presenting
      ? clamp(Math.min(innerHeight / 520, innerWidth / 600), 1, 2.6)
      : clamp(Math.min(width / 950, height / 520), 1, 1.3);
    if (width !== camera.width || height !== camera.height || textScale !== camera.textScale)
      camera.resize(width, height, textScale);
    paint(new CanvasPen(canvas, width, height, Math.min(devicePixelRatio, 2), this.shell.theme), sight);
  }
}

function startingState(film, options) {
  const playing = (options.autoplay ?? true) && film.last > 0 && !prefersStillness();
  return {
    options,
    playing,
    position: Math.round(film.last * (options.start ?? (playing ? 0 : 1))),
    inspected: options.inspect ?? null,
    speed: 1,
    presenting: false,
    arc: null,
    heard: [],
    hover: null,
    menu: null,
    picked: null,
    worked: null,
  };
}
