// The facts about the arc or node under the pointer.

import { element } from "../web/dom.js";
import { whenChanged } from "./controls.js";
import { amount, clamp, loadAmount, number, percent, withVolume } from "./format.js";
import { loadFacts, userName } from "./users.js";
import { destinationInFocus, isSolo } from "./views.js";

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
      // A selected arc has its own panel.
      node.hidden = !hover || (hover.arc != null && hover.arc === state.arc);
      if (node.hidden) return;
      show(...(hover.node === null ? arcFacts(sight, hover.arc) : nodeFacts(sight, hover.node)));
      const { width, height } = sight.camera;
      const left = hover.x + 16 + node.offsetWidth > width ? hover.x - 16 - node.offsetWidth : hover.x + 16;
      node.style.translate = `${Math.max(left, 0)}px ${clamp(hover.y + 12, 0, height - node.offsetHeight)}px`;
    },
  };
}

function arcFacts(sight, arc) {
  const { movie, moment, state } = sight;
  const { names, tails, heads, costs } = movie.network;
  const capacity = movie.capacities[arc];
  const rows = [
    ["cost", number(costs[arc], 5)],
    ["capacity", capacity === Infinity ? "unlimited" : capacity ? amount(capacity) : "closed"],
  ];
  if (moment.frame) {
    rows.push(...loadFacts(movie, moment, arc));
    rows.push(
      ...few(moment.usersOf(arc), (user) => [`\u2003${userName(movie, user)}`, loadAmount(movie, user.volume)]),
    );
  }
  if (moment.frame?.neural && state.view === "neurons") {
    for (const request of isSolo(sight) ? [state.focus] : movie.requests.keys())
      rows.push([`probability for ${nameInView(sight, request)}`, percent(moment.neuron(request, arc))]);
  }
  return [`${names[tails[arc]]} → ${names[heads[arc]]}`, rows];
}

function nodeFacts(sight, node) {
  const { movie, moment, state } = sight;
  const rows = movie.many ? trafficAt(movie, node) : rolesAt(movie, node);
  const escape = isSolo(sight) ? moment.escape(state.focus, node) : 0;
  if (escape >= 0.005) rows.push([`escape for ${nameInView(sight, state.focus)}`, percent(escape)]);
  if (moment.frame?.phase === "final" && movie.stranded.includes(node)) rows.push(["not reached", ""]);
  if (moment.asleep(node)) rows.push(["asleep in this sweep", ""]);
  return [movie.network.names[node], rows];
}

function rolesAt(movie, node) {
  const own = movie.requests.filter(({ sender, receivers }) => sender === node || receivers.includes(node));
  return few(own, (request) => [request.sender === node ? "sends" : "receives", withVolume(movie, request)]);
}

function trafficAt({ requests }, node) {
  const sum = (own) => `${amount(own.reduce((all, { volume }) => all + volume, 0))} in ${own.length}`;
  return [
    ["sends", requests.filter(({ sender }) => sender === node)],
    ["receives", requests.filter(({ receivers }) => receivers.includes(node))],
  ].map(([role, own]) => [role, `${sum(own)} request${own.length === 1 ? "" : "s"}`]);
}

function nameInView(sight, request) {
  return userName(sight.movie, { request, destination: Boolean(destinationInFocus(sight)) });
}

function few(items, row) {
  const more = items.length - MOST_REQUESTS;
  return [...items.slice(0, MOST_REQUESTS).map(row), ...(more > 0 ? [[`and ${more} more`, ""]] : [])];
}
