// Temperature, saturation, cost and overload over the frames. They follow the playhead, and a drag on one scrubs.
// The run before a change of parameter stays behind them as a ghost.

import { element, setText, svgElement } from "../web/dom.js";
import { whenChanged } from "./controls.js";
import { clamp, number } from "./format.js";

const CURVES = [
  {
    name: "temperature",
    label: "Temperature",
    help: "How freely the neurons choose, on a logarithmic scale.",
    scale: Math.log,
  },
  {
    name: "saturation",
    label: "Saturation",
    help: "How decided the neurons are; 1 when all have chosen.",
    text: (value) => value.toFixed(2),
  },
  {
    name: "cost",
    label: "Cost",
    help: "Each arc's cost times its expected load, summed.",
    text: (value) => number(value, 4),
  },
  {
    name: "overload",
    label: "Overload",
    help: "Expected load above capacity, summed over the arcs.",
    text: (value) => (value < 100 ? value.toFixed(2) : number(value)),
  },
];

export function curves(player) {
  const { film, state } = player;
  const wanted = film.last > 0 && !state.options.compact;
  const charts = CURVES.filter(({ name }) => wanted && film.frames.some((frame) => frame[name] !== null)).map(
    (curve) => chart(player, curve),
  );
  const show = whenChanged((index) => charts.forEach((each) => each.show(index)));
  return {
    node: element(
      "div",
      { class: "curves", hidden: !wanted },
      charts.map(({ node }) => node),
    ),
    render: () => show(Math.floor(state.position)),
  };
}

function chart(player, { name, label, help, scale = (value) => value, text = (value) => number(value, 2) }) {
  const { film, ghost } = player;
  const { frames, last } = film;
  const valuesOf = (run) => run.frames.map((frame) => (frame[name] === null ? NaN : scale(frame[name])));
  const known = [film, ghost ?? film].flatMap(valuesOf).filter(Number.isFinite);
  const low = Math.min(...known);
  const span = Math.max(Math.max(...known) - low, name === "overload" ? 0.5 : 1e-9 * Math.abs(low)) || 1;
  const heightsOf = (run) => valuesOf(run).map((value) => 92 - (84 * (value - low)) / span);
  const line = (kind, run) => {
    const points = heightsOf(run).flatMap((y, index) => (Number.isFinite(y) ? `${(100 * index) / run.last},${y}` : []));
    return svgElement(
      "svg",
      { class: kind, viewBox: "0 0 100 100", preserveAspectRatio: "none" },
      svgElement("polyline", { points: points.join(" ") }),
    );
  };
  const heights = heightsOf(film);
  const [past, marker, reading] = [line("past", film), element("i", { class: "marker" }), element("b")];
  const before = name === "cost" && ghost && element("span", { class: "before" }, `run before: ${text(ghost.frames.at(-1).cost)}`);
  const scrub = (event) => {
    if (event.type === "pointerdown") plot.setPointerCapture(event.pointerId);
    if (!plot.hasPointerCapture(event.pointerId)) return;
    const box = plot.getBoundingClientRect();
    player.seek(Math.round(last * clamp((event.clientX - box.left) / box.width, 0, 1)));
  };
  const plot = element(
    "div",
    { class: "plot", "aria-hidden": "true", onpointerdown: scrub, onpointermove: scrub },
    film.acts.slice(1).map(({ start }) => element("i", { class: "seam", style: `left: ${(100 * start) / last}%` })),
    ghost && line("ghost", ghost),
    line("whole", film),
    past,
    marker,
  );
  return {
    node: element(
      "div",
      { class: `curve ${name}`, title: ghost ? `${help} Dashed: the run before.` : help },
      element("div", { class: "reading" }, label, before, reading),
      plot,
    ),
    show(frame) {
      // Temperature and saturation stay where the last sweep left them.
      const index = Math.max(frames.findLastIndex((each, place) => place <= frame && each[name] !== null), 0);
      const [value, across] = [frames[index][name], (100 * index) / last];
      setText(reading, value === null ? "–" : text(value));
      past.style.clipPath = `inset(-2px ${100 - across}% -2px -2px)`;
      marker.hidden = !Number.isFinite(heights[index]);
      Object.assign(marker.style, { left: `${across}%`, top: `${heights[index]}%` });
    },
  };
}
