// The temperature beside the picture. It follows the film, and a drag on it holds, reheats or quenches.

import { element, setText } from "../web/dom.js";
import { whenChanged } from "./controls.js";
import { clamp, number } from "./format.js";
import { canIntervene, COLDEST, setTemperature, temperatureNow } from "./interventions.js";

// Powers of ten at the ends of the scale. Little happens below it, so its foot stands for a quench.
const [FOOT, LEAST_TOP, MOST_TOP] = [-3.3, 0.5, 3];
const KEY_STEP = 0.04;
// A press this close to the knob, in pixels, takes hold of it where it is.
const GRASP = 12;

export function thermometer(player) {
  const temperatures = player.film.frames.flatMap(({ temperature }) => temperature ?? []);
  const top = clamp(Math.log10(Math.max(...temperatures, 1)), LEAST_TOP, MOST_TOP);
  const levelOf = (temperature) => clamp((Math.log10(temperature) - FOOT) / (top - FOOT), 0, 1);
  let [wanted, pressedAt] = [null, null];
  const want = (level) => {
    wanted = level < 0.02 ? COLDEST : Number((10 ** (FOOT + Math.min(level, 1) * (top - FOOT))).toPrecision(2));
    player.step(0);
  };
  const drag = ({ clientY }) => {
    const { bottom, height } = tube.getBoundingClientRect();
    const knob = bottom - height * levelOf(temperatureNow(player));
    const resting = Math.abs(pressedAt - knob) < GRASP && Math.abs(clientY - pressedAt) < GRASP / 3;
    want((bottom - clientY) / height);
    if (resting) wanted = temperatureNow(player);
  };
  const letGo = (commit) => {
    if (commit && wanted !== null) setTemperature(player, wanted);
    wanted = pressedAt = null;
    player.set({});
  };
  const keys = {
    ArrowUp: () => want(levelOf(wanted ?? temperatureNow(player)) + KEY_STEP),
    ArrowDown: () => want(levelOf(wanted ?? temperatureNow(player)) - KEY_STEP),
    Enter: () => letGo((wanted ??= temperatureNow(player))),
    Escape: () => letGo(false),
  };
  const flag = element("span", { class: "flag" });
  const tube = element("div", { class: "tube" }, element("i", { class: "knob" }, flag));
  const node = element(
    "div",
    {
      class: "thermometer",
      role: "slider",
      tabindex: 0,
      "aria-label": "Temperature",
      "aria-orientation": "vertical",
      title: "Drag up to reheat, or to the foot to quench. Click the knob to hold the temperature.",
      hidden: !canIntervene(player) || !temperatures.length,
      onpointerdown(event) {
        if (event.button !== 0) return;
        node.setPointerCapture(event.pointerId);
        pressedAt = event.clientY;
        drag(event);
      },
      onpointermove: (event) => pressedAt !== null && drag(event),
      onpointerup: () => letGo(true),
      onpointercancel: () => letGo(false),
      onblur: () => letGo(false),
      onkeydown(event) {
        if (!Object.hasOwn(keys, event.key)) return;
        event.preventDefault();
        event.stopPropagation();
        keys[event.key]();
      },
    },
    element("span", {}, "hot"),
    tube,
    element("span", {}, "cold"),
  );
  const show = whenChanged((temperature, words) => {
    node.style.setProperty("--level", `${100 * levelOf(temperature)}%`);
    node.ariaValueNow = Math.round(100 * levelOf(temperature));
    node.ariaValueText = words || `T = ${number(temperature, 2)}`;
    flag.hidden = !words;
    setText(flag, words);
  });
  return {
    node,
    render() {
      if (node.hidden) return;
      const now = temperatureNow(player) ?? COLDEST;
      const held = player.state.position === player.film.heldUntil ? "Held. Play cools on." : "";
      show(wanted ?? now, wanted === null ? held : deed(wanted, now));
    },
  };
}

function deed(wanted, now) {
  if (wanted <= COLDEST) return "Quench";
  return `${wanted === now ? "Hold at" : wanted > now ? "Reheat to" : "Cool to"} ${number(wanted, 2)}`;
}
