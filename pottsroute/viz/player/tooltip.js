// The facts about the arc or node under the pointer.

import { element } from "../web/dom.js";
import { whenChanged } from "./controls.js";
import { clamp, number, percent, shortened, signals } from "./format.js";

const MOST_REQUESTS = 5;

export function tooltip({ state }) {
  const node = element("div", { class: "tooltip", role: "status", hidden: true });
  const show = whenChanged((title, rows) => {
    const lines = rows.map(([name, value]) =>
      element("div", {}, element("span", {}, name), element("span", {}, value)),
    );
    node.replaceChildren(element("b", {}, title), ...lines);
  });
  return {
    node,
    render(sight) {
      const { hover } = state;
      node.hidden = !hover;
      if (!hover) return;
      show(...(hover.node === null ? arcFacts(sight, hover.arc) : nodeFacts(sight, hover.node)));
      const { width, height } = sight.camera;
      const left = hover.x + 16 + node.offsetWidth > width ? hover.x - 16 - node.offsetWidth : hover.x + 16;
      node.style.translate = `${Math.max(left, 0)}px ${clamp(hover.y + 12, 0, height - node.offsetHeight)}px`;
    },
  };
}

function arcFacts({ movie, moment, state }, arc) {
  const { names, tails, heads, costs } = movie.network;
  const capacity = movie.capacities[arc];
  const rows = [
    ["cost", number(costs[arc], 5)],
    ["capacity", capacity === Infinity ? "unlimited" : number(capacity)],
  ];
  if (moment.frame) {
    if (moment.frame.neural)
      rows.push([`probability for ${requestName(movie, state.focus)}`, percent(moment.neuron(state.focus, arc))]);
    if (moment.price(arc) > 0) rows.push(["price", `about ${number(moment.price(arc), 2)}`]);
    rows.push(["load", signals(moment.totals[arc])]);
    const users = [...movie.requests.keys()].filter((request) => moment.load(request, arc) >= 0.05);
    users.sort((a, b) => moment.load(b, arc) - moment.load(a, arc));
    rows.push(
      ...few(users.map((request) => [`\u2003${requestName(movie, request)}`, signals(moment.load(request, arc))])),
    );
  }
  return [`${names[tails[arc]]} → ${names[heads[arc]]}`, rows];
}

function nodeFacts({ movie, moment, state }, node) {
  const roles = movie.requests.flatMap(({ sender, receivers }, request) =>
    sender === node || receivers.includes(node)
      ? [[sender === node ? "sends" : "receives", requestName(movie, request)]]
      : [],
  );
  const rows = few(roles);
  const escape = moment.escape(state.focus, node);
  if (escape >= 0.005) rows.push([`escape for ${requestName(movie, state.focus)}`, percent(escape)]);
  if (moment.frame?.phase === "final" && movie.stranded.includes(node)) rows.push(["not reached", ""]);
  return [movie.network.names[node], rows];
}

function requestName(movie, request) {
  return shortened(movie.requests[request].name, 30);
}

function few(rows) {
  return rows.length > MOST_REQUESTS
    ? [...rows.slice(0, MOST_REQUESTS), [`and ${rows.length - MOST_REQUESTS} more`, ""]]
    : rows;
}
