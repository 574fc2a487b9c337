// The player's entry point. It swaps films as data arrives, and keeps the size, theme and presentation mode.

import { element } from "../web/dom.js";
import { bookmarkReporter } from "./bookmark.js";
import { Camera } from "./camera.js";
import { continued, keptState, sameProblem } from "./carry.js";
import { filmId, loadFilm } from "./film.js";
import { handleKey, handleStrayKey } from "./keyboard.js";
import { takeLayout } from "./moving.js";
import { Session } from "./session.js";
import { unpackSheet } from "./unpack.js";

const LEAST_HEIGHT = 470;
const MOST_HEIGHT = 1100;
// Below either, as on a phone, the legend and the curves leave the player's height to the picture.
const NARROW = 620;
const LOW_WINDOW = 520;
// A low window has no height to stack things in, so there the narrow layout begins later.
const NARROW_IF_LOW = 480;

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
    this.reportBookmark = bookmarkReporter(this.node);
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
    const main = () => this.session?.film.last > 0 && this.visible && this.options.height === "window";
    document.addEventListener("keydown", (event) => main() && handleStrayKey(this.session, event), {
      signal: this.listening.signal,
    });
  }

  async update({ options, sheet, ...data }) {
    const changed = Object.keys(options).filter(
      (name) => JSON.stringify(options[name]) !== JSON.stringify(this.options?.[name]),
    );
    this.options = options;
    if (changed.includes("bookmark")) this.bookmark = options.bookmark;
    this.refresh();
    if (data.scene && filmId(data) !== this.filmId) await this.open(data, changed);
    else if (!this.filmId) this.send({ type: "scene" });
    else if (this.session) {
      // Another solve may give the very same film.
      if (data.scene) this.session.film.run = data.run;
      this.session.set({ options, ...this.wishes(changed, this.session.film) });
    }
    if (sheet) {
      const unpacked = await unpackSheet(sheet);
      this.session?.film.movieOf(sheet.scene)?.sheets.push(unpacked);
    }
    // A new theme settles a moment after the data.
    requestAnimationFrame(() => this.refresh());
  }

  async open(data, changed) {
    const id = (this.filmId = filmId(data));
    const film = await loadFilm(data, this.session?.film);
    if (id !== this.filmId) return;
    const old = this.session;
    old?.destroy();
    const { network } = film.acts[0].movie;
    const sameRun = film.run !== undefined && old?.film.run === film.run;
    const sameNetwork = sameRun || old?.movie.network.id === network.id;
    const camera = sameNetwork ? old.camera : new Camera(network);
    if (camera.network.id === network.id) camera.network = network;
    else takeLayout(camera, network);
    const hadFocus = this.node.matches(":focus-within");
    // A problem shown while it is being solved has no neurons, and should not undo the user's choice of view.
    if (!sameNetwork) this.view = null;
    else if (old.movie.neurons) this.view = old.state.view === old.opening.view ? null : old.state.view;
    if (old?.film.last > 0 && !sameRun) this.earlier = old.film;
    const kept = sameRun ? continued(old, film) : old ? keptState(old, film, sameNetwork, this.view) : {};
    const wished = old ? this.wishes(changed, film) : {};
    this.node.classList.toggle("compact", Boolean(this.options.compact));
    const ghost = this.earlier && sameProblem(this.earlier, film) ? this.earlier : null;
    this.session = new Session(this, film, ghost, camera, { ...kept, ...wished });
    if (film.frames.length) this.bookmark = null;
    if (hadFocus) this.session.canvas.focus({ preventScroll: true });
  }

  /** What the page has newly asked for. It overrides what the user chose in the player. */
  wishes(changed, film) {
    const { view, focus, start, inspect } = this.options;
    const { movie } = film.acts[0];
    return {
      ...(changed.includes("view") && view && movie.neurons && { view }),
      ...(changed.includes("focus") &&
        (focus ?? 0) < movie.requests.length && { focus: focus ?? 0, solo: focus !== null }),
      ...(changed.includes("start") && start !== null && { position: Math.round(start * film.last), playing: false }),
      ...(changed.includes("inspect") && movie.neurons && { inspected: inspect }),
    };
  }

  refresh() {
    if (!this.options) return;
    const style = getComputedStyle(this.node);
    this.theme = { ink: style.color, paper: style.backgroundColor, font: style.fontFamily };
    const { height } = this.options;
    const low = (height === "window" || this.node.matches(".presenting")) && innerHeight < LOW_WINDOW;
    const least = Math.min(LEAST_HEIGHT, 0.72 * innerHeight);
    const room = () => Math.min(Math.max(innerHeight - distanceFromTop(this.root) - 6, least), MOST_HEIGHT);
    const [wide, high] = [this.node.offsetWidth, height === "window" ? room() : height];
    this.node.style.setProperty("--room", `${high}px`);
    this.node.classList.toggle("narrow", wide < (low ? NARROW_IF_LOW : NARROW));
    this.node.classList.toggle("upright", high > 1.15 * wide);
    this.node.classList.toggle("low", low);
    this.session?.set({});
  }

  /** Where the browser refuses full screen, as in some notebooks, the player still fills its window. */
  present(on) {
    this.node.classList.toggle("presenting", on);
    this.session.set({ presenting: on, menu: null });
    this.refresh();
    if (on) this.node.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    if (on) this.session.canvas.focus({ preventScroll: true });
  }

  destroy() {
    this.filmId = null;
    this.session?.destroy();
    this.observer.disconnect();
    this.surroundings.disconnect();
    this.listening.abort();
  }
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
