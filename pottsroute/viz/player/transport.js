// Play, pause, step, scrub and speed, and the words for the current frame.

import { element, setText } from "../web/dom.js";
import { icon, iconButton, whenChanged } from "./controls.js";
import { number } from "./format.js";

export const SPEEDS = [0.25, 0.5, 1, 2, 4];
const PHASES = { anneal: "Annealing", polish: "Polish", step: "Step", final: "Result" };

export function transport(player) {
  const { movie, state } = player;
  const play = iconButton("play", "Play", () => player.togglePlay(), "Space");
  play.classList.add("primary", "round");
  const slider = element("input", {
    type: "range",
    min: 0,
    max: movie.last,
    "aria-label": "Frame",
    oninput: () => player.seek(slider.valueAsNumber),
  });
  slider.style.setProperty("--phases", phaseBands(movie.frames));
  const counter = element("span", { class: "counter" });
  const speed = element(
    "select",
    { "aria-label": "Speed", title: "Speed ([ and ])", onchange: () => player.set({ speed: Number(speed.value) }) },
    SPEEDS.map((value) => element("option", { value }, `${value}×`)),
  );
  const node = element(
    "div",
    { class: "transport", hidden: movie.last === 0 },
    iconButton("back", "Step back", () => player.step(-1), "←"),
    play,
    iconButton("forward", "Step forward", () => player.step(1), "→"),
    slider,
    counter,
    speed,
  );
  const showAction = whenChanged((action, rate) => {
    play.replaceChildren(icon(action.toLowerCase()));
    play.ariaLabel = action;
    play.title = `${action} (Space)`;
    speed.value = rate;
  });
  const showFrame = whenChanged((index) => {
    slider.value = index;
    slider.style.setProperty("--at", `${(100 * index) / movie.last}%`);
    slider.ariaValueText = `Frame ${index + 1} of ${movie.last + 1}: ${frameWords(movie, index).join(", ")}`;
    setText(counter, `${index + 1} / ${movie.last + 1}`);
  });
  return {
    node,
    render({ moment }) {
      if (node.hidden) return;
      showAction(state.playing ? "Pause" : moment.index === movie.last ? "Replay" : "Play", state.speed);
      showFrame(moment.index);
    },
  };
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
