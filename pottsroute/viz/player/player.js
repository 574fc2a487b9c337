// The player's entry point. It swaps movies as data arrives, and keeps the size, theme and presentation mode.

import { element } from "../web/dom.js";
import { Camera } from "./camera.js";
import { handleKey } from "./keyboard.js";
import { loadMovie } from "./movie.js";
import { Session } from "./session.js";
import { unpackSheet } from "./unpack.js";

const LEAST_HEIGHT = 470;
const MOST_HEIGHT = 1100;

export function create(root, send) {
  return new Shell(root, send);
}

class Shell {
  constructor(root, send) {
    this.send = send;
    this.visible = true;
    this.node = element("div", { class: "player", role: "group", "aria-label": "Player" });
    this.node.onkeydown = (event) => this.session && handleKey(this.session, event);
    this.node.onfullscreenchange = () => document.fullscreenElement || this.present(false);
    // For scripts that drive the player, such as the tests and the recording of the demo.
    this.node.shell = this;
    this.root = root;
    root.append(this.node);
    this.observer = new IntersectionObserver((entries) => {
      this.visible = entries.at(-1).isIntersecting;
      this.refresh();
    });
    this.observer.observe(this.node);
    // Whatever appears above the player changes the size of something around it, and the room that is left.
    this.surroundings = new ResizeObserver(() => requestAnimationFrame(() => this.refresh()));
    for (const outer of ancestors(root)) if (outer instanceof Element) this.surroundings.observe(outer);
    this.listening = new AbortController();
    for (const [source, type] of [
      [window, "resize"],
      [matchMedia("(prefers-color-scheme: dark)"), "change"],
      [document.fonts, "loadingdone"],
    ]) {
      source.addEventListener(type, () => this.refresh(), { signal: this.listening.signal });
    }
  }

  async update({ scene, options, sheet }) {
    const changed = Object.keys(options).filter(
      (name) => JSON.stringify(options[name]) !== JSON.stringify(this.options?.[name]),
    );
    this.options = options;
    this.refresh();
    if (scene && scene.id !== this.sceneId) await this.open(scene, changed);
    else if (!this.sceneId) this.send({ type: "scene" });
    else if (this.session) this.session.set({ options, ...this.wishes(changed) });
    if (sheet) {
      const unpacked = await unpackSheet(sheet);
      if (sheet.scene === this.session?.movie.id) this.session.movie.sheets.push(unpacked);
    }
    // A new theme settles a moment after the data.
    requestAnimationFrame(() => this.refresh());
  }

  async open(scene, changed) {
    this.sceneId = scene.id;
    const movie = await loadMovie(scene);
    if (scene.id !== this.sceneId) return;
    const old = this.session;
    old?.destroy();
    const sameNetwork = old?.movie.network.id === movie.network.id;
    const camera = sameNetwork ? Object.assign(old.camera, { network: movie.network }) : new Camera(movie.network);
    const hadFocus = this.node.matches(":focus-within");
    // A problem shown while it is being solved has no neurons, and should not undo the user's choice of view.
    if (old?.movie.neurons) this.view = old.state.view;
    const kept = old ? { ...keptState(old, movie, sameNetwork, this.view), ...this.wishes(changed, movie) } : {};
    this.node.classList.toggle("compact", Boolean(this.options.compact));
    this.session = new Session(this, movie, camera, this.options, kept);
    if (hadFocus) this.session.canvas.focus({ preventScroll: true });
  }

  /** What the page has newly asked for. It overrides what the user chose in the player. */
  wishes(changed, movie = this.session.movie) {
    const { view, focus, start, inspect } = this.options;
    return {
      ...(changed.includes("view") && view && movie.neurons && { view }),
      ...(changed.includes("focus") &&
        (focus ?? 0) < movie.requests.length && { focus: focus ?? 0, solo: focus !== null }),
      ...(changed.includes("start") && start !== null && { position: Math.round(start * movie.last), playing: false }),
      ...(changed.includes("inspect") && movie.neurons && { inspected: inspect }),
    };
  }

  refresh() {
    if (!this.options) return;
    const style = getComputedStyle(this.node);
    this.theme = { ink: style.color, paper: style.backgroundColor, font: style.fontFamily };
    const { height } = this.options;
    const room = () => Math.min(Math.max(innerHeight - distanceFromTop(this.root) - 10, LEAST_HEIGHT), MOST_HEIGHT);
    this.root.style.height = `${height === "window" ? room() : height}px`;
    this.session?.set({});
  }

  /** Where the browser refuses full screen, as in some notebooks, the player still fills its window. */
  present(on) {
    this.node.classList.toggle("presenting", on);
    this.session.set({ presenting: on, menu: null });
    if (on) this.node.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    if (on) this.session.canvas.focus({ preventScroll: true });
  }

  destroy() {
    this.sceneId = null;
    this.session?.destroy();
    this.observer.disconnect();
    this.surroundings.disconnect();
    this.listening.abort();
  }
}

function keptState({ state, movie: before }, movie, sameNetwork, view) {
  const { speed, presenting, numbers, inspected, solo } = state;
  if (!sameNetwork) return { speed, presenting };
  const added = movie.requests.length === before.requests.length + 1 && state.options.focus == null;
  return {
    speed,
    presenting,
    numbers,
    inspected,
    solo,
    focus: added ? before.requests.length : state.focus,
    ...(view && { view }),
  };
}

/** As if nothing were scrolled. */
function distanceFromTop(node) {
  let distance = node.getBoundingClientRect().top;
  for (const outer of ancestors(node)) distance += outer.scrollTop ?? 0;
  return distance;
}

function* ancestors(node) {
  while ((node = node.parentNode ?? node.host)) yield node;
}
