// What is on an arc in this frame, and whose it is.

import { element } from "../web/dom.js";
import { dot, textButton, whenChanged } from "./controls.js";
import { amount, loadAmount, number, percent, shortened } from "./format.js";
import { focusOn } from "./views.js";

const MOST_USERS = 100;

/** For the arc `state.arc`. A click on a user brings it into focus. */
export function users(player) {
  const { movie, state } = player;
  const [facts, list] = [element("p"), element("div", { class: "list" })];
  const node = element("div", { class: "users", role: "group", "aria-label": "Who uses this arc" }, facts, list);
  // The rows are rebuilt with every frame, so a click might never finish on the row where it began.
  list.onpointerdown = () => state.playing && player.step(0);
  const show = whenChanged((arc, index) => {
    const moment = movie.at(index);
    const all = moment.usersOf(arc);
    const row = (user) =>
      textButton(
        [
          dot(movie.requests[user.request].colour),
          element("span", {}, userName(movie, user)),
          element("b", {}, loadAmount(movie, user.volume)),
        ],
        () => focusOn(player, user.request, user.destination),
      );
    const count = `${all.length || "no"} ${all[0]?.destination ? "destination" : "request"}${all.length === 1 ? "" : "s"}`;
    facts.replaceChildren([...loadFacts(movie, moment, arc).map((fact) => fact.join(" ")), count].join(" · "));
    list.replaceChildren(...all.slice(0, MOST_USERS).map(row));
    if (all.length > MOST_USERS) list.append(`and ${all.length - MOST_USERS} smaller`);
  });
  return {
    node,
    render({ moment }) {
      node.hidden = state.arc == null || !moment.frame;
      if (!node.hidden) show(state.arc, moment.index);
    },
  };
}

export function loadFacts(movie, moment, arc) {
  const [total, capacity] = [moment.totals[arc], movie.capacities[arc]];
  const limited = capacity > 0 && capacity < Infinity && (movie.many || movie.hasVolumes);
  return [
    ["load", loadAmount(movie, total) + (limited ? ` of ${amount(capacity)} (${percent(total / capacity)})` : "")],
    ...(moment.price(arc) > 0 ? [["price", number(moment.price(arc))]] : []),
  ];
}

export function userName(movie, { request, destination }) {
  const { name, receivers } = movie.requests[request];
  return shortened(destination ? `all to ${movie.network.names[receivers[0]]}` : name, 36);
}
