// What is carried over from one film to the next.

import { prefersStillness } from "../web/dom.js";

/** What the user chose lasts into another run. What they left alone opens as suits that run. */
export function keptState({ state, opening, movie: before }, film, sameNetwork, view) {
  const { speed, presenting, numbers, inspected, solo, focus } = state;
  if (!sameNetwork) return { speed, presenting };
  const added = film.acts[0].movie.requests.length === before.requests.length + 1 && state.options.focus == null;
  return {
    speed,
    presenting,
    inspected,
    ...(numbers !== opening.numbers && { numbers }),
    ...(added ? { focus: before.requests.length, solo } : (solo || inspected !== null) && { focus, solo }),
    ...(view && { view }),
  };
}

/** The same run with other interventions: it plays on from a new one, and waits where one was undone. */
export function continued(old, film) {
  const { speed, presenting, numbers, inspected, view, playing, position, solo } = old.state;
  const kept = { speed, presenting, numbers, inspected, view };
  const parting = film.partsFrom(old.film);
  if (parting === null) return { ...kept, playing, position, focus: old.state.focus, solo };
  const [shared, act] = [film.acts[parting - 1], film.acts[parting]];
  const followed = film.follow(old.film.follow(old.state.focus, old.act, shared), shared, act ?? shared);
  const focus = act?.movie.requests.length > shared.movie.requests.length ? act.movie.requests.length - 1 : followed;
  const moving = Boolean(act) && !prefersStillness();
  return {
    ...kept,
    ...(focus >= 0 && { focus, solo }),
    playing: moving,
    position: moving ? act.start : act ? film.last : old.film.acts[parting].start - 1,
  };
}

export function sameProblem(...films) {
  const [first, second] = films.map(({ acts: [{ movie }] }) => JSON.stringify([movie.network, movie.requests]));
  return first === second;
}
