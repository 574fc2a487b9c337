// Play, pause, step, scrub and speed, the marks to jump to, and the words for the current frame.

import { element, setText } from "../web/dom.js";
import { icon, iconButton, whenChanged } from "./controls.js";
import { number } from "./format.js";
import { canIntervene, undo } from "./interventions.js";

export const SPEEDS = [0.25, 0.5, 1, 2, 4];
const PHASES = { anneal: "Annealing", polish: "Polish", step: "Step", final: "Result" };

export function transport(player) {
  const { film, state } = player;
  const play = iconButton("play", "Play", () => player.togglePlay(), "Space");
  play.classList.add("primary", "round");
  const slider = element("input", {
    type: "range",
    min: 0,
    max: film.last,
    "aria-label": "Frame",
    oninput: () => player.seek(slider.valueAsNumber),
  });
  slider.style.setProperty("--phases", phaseBands(film.frames));
  const counter = element("span", { class: "counter" });
  const speed = element(
    "select",
    { "aria-label": "Speed", title: "Speed ([ and ])", onchange: () => player.set({ speed: Number(speed.value) }) },
    SPEEDS.map((value) => element("option", { value }, `${value}×`)),
  );
  const { change } = film.acts.at(-1);
  const back = iconButton("undo", change ? `Undo: ${change.words}` : "Undo a change", () => undo(player), "U");
  Object.assign(back, { hidden: !canIntervene(player), disabled: !change });
  const node = element(
    "div",
    { class: "transport", hidden: film.last === 0 },
    iconButton("back", "Step back", () => player.step(-1), "←"),
    play,
    iconButton("forward", "Step forward", () => player.step(1), "→"),
    element("div", { class: "timeline" }, slider, element("div", { class: "marks" }, marks(player))),
    counter,
    speed,
    back,
  );
  const showAction = whenChanged((action, rate) => {
    play.replaceChildren(icon(action.toLowerCase()));
    play.ariaLabel = action;
    play.title = `${action} (Space)`;
    speed.value = rate;
  });
  const showFrame = whenChanged((frame, index) => {
    slider.value = frame;
    slider.style.setProperty("--at", `${(100 * frame) / film.last}%`);
    slider.ariaValueText = `Frame ${frame + 1} of ${film.last + 1}: ${frameWords(player.movie, index).join(", ")}`;
    setText(counter, `${frame + 1} / ${film.last + 1}`);
  });
  return {
    node,
    render({ moment }) {
      if (node.hidden) return;
      showAction(state.playing ? "Pause" : state.position === film.last ? "Replay" : "Play", state.speed);
      showFrame(Math.floor(state.position), moment.index);
    },
  };
}

/** An intervention has its icon, and an event of the recording its request's colour. */
function marks(player) {
  const { film } = player;
  return film.marks.map(({ frame, words, icon: name, colour }) =>
    element(
      "button",
      {
        type: "button",
        class: name ? "mark change" : "mark",
        style: `left: ${(100 * frame) / film.last}%; --tone: ${colour ?? "var(--ink)"}`,
        title: words,
        "aria-label": `Go to: ${words}`,
        onclick({ detail: byPointer }) {
          player.seek(frame);
          // Space should now play on, not press the mark again.
          if (byPointer) player.canvas.focus({ preventScroll: true });
        },
      },
      name && icon(name),
    ),
  );
}

/** A frame's phase, and a sentence on what is happening in it. */
export function frameWords(movie, index) {
  const { phase, caption, temperature, cost } = movie.frames[index];
  if (phase === "final") return [PHASES.final, movie.legal ? `Cost ${number(cost, 5)}. ${caption}` : caption];
  if (phase !== "anneal") return [PHASES[phase], caption];
  return [PHASES.anneal, `T = ${number(temperature, 2)}. ${caption}`];
}

/** The slider's track, with the polish frames in their own colour. */
function phaseBands(frames) {
  const stops = frames.map(({ phase }, index) => {
    const colour = phase === "polish" ? "var(--polish)" : "var(--accent)";
    return `${colour} 0 ${(100 * (index + 0.5)) / Math.max(frames.length - 1, 1)}%`;
  });
  return `linear-gradient(to right, ${stops.join(", ")})`;
}
