// A run as one timeline. It has an act for the first solve, and one for each intervention. See film.py.

import { frameSeconds } from "./clock.js";
import { loadMovie } from "./movie.js";

/** Movies that the `earlier` film has unpacked are not unpacked again. */
export async function loadFilm({ scene, sequels = [], run }, earlier) {
  const scenes = [scene, ...sequels.map((sequel) => sequel.scene)];
  const movies = await Promise.all(scenes.map((each) => earlier?.movieOf(each.id) ?? loadMovie(each)));
  return new Film(movies, sequels, run);
}

export function filmId({ scene, sequels = [] }) {
  return [scene.id, ...sequels.map((sequel) => sequel.text + sequel.scene.id)].join();
}

class Film {
  constructor(movies, sequels, run) {
    Object.assign(this, { run, acts: [], frames: [], seconds: [], marks: [] });
    movies.forEach((movie, number) => this.add(movie, sequels[number - 1], sequels[number]?.after));
    this.last = Math.max(this.frames.length - 1, 0);
    const { start, change, movie } = this.acts.at(-1);
    const held = movie.frames.findIndex((frame) => !isHeld(frame, change));
    /** The last frame of a held temperature, where the film waits; -1 if there is none. */
    this.heldUntil = held > 0 ? start + held - 1 : -1;
  }

  /** `change` led to this movie, which plays up to the frame `until` of its recording. */
  add(movie, change, until) {
    const [start, before] = [this.frames.length, this.acts.at(-1)];
    const frames = movie.frames.filter(({ number }, index) => until == null || index === 0 || number <= until);
    const act = { movie, change, start, last: Math.max(frames.length - 1, 0), number: this.acts.length };
    if (change) {
      const kept = before.movie.requests.filter((_, request) => request !== change.drop);
      movie.requests.forEach((request, place) => (request.colour = kept[place]?.colour ?? before.movie.colours.next));
      movie.colours = { ...movie.colours, next: change.nextColour };
      this.marks.push({ frame: start, words: change.words, icon: change.icon });
    }
    for (const { frame, words, request, colour } of movie.events.filter((event) => event.frame <= act.last))
      this.marks.push({ frame: start + frame, words, colour: movie.requests[request]?.colour ?? colour });
    this.acts.push(act);
    this.frames.push(...frames);
    this.seconds.push(...frameSeconds(movie.frames, Boolean(change)).slice(0, frames.length));
  }

  actAt(position) {
    return this.acts.findLast(({ start }) => start <= position);
  }

  movieOf(sceneId) {
    return this.acts.find(({ movie }) => movie.id === sceneId)?.movie;
  }

  /** The number that a request of one act has in another; -1 if it is not there. */
  follow(request, from, to) {
    for (const { change } of this.acts.slice(from.number + 1, to.number + 1)) {
      if (request === change.drop) return -1;
      if (change.drop !== null && request > change.drop) request--;
    }
    for (const { change } of this.acts.slice(to.number + 1, from.number + 1).reverse())
      if (change.drop !== null && request >= change.drop) request++;
    return request < to.movie.requests.length ? request : -1;
  }

  /** The first act in which two films of one run differ; null if they do not. */
  partsFrom(other) {
    const longer = this.acts.length > other.acts.length ? this : other;
    const differs = (_, number) => this.acts[number]?.change?.text !== other.acts[number]?.change?.text;
    const number = longer.acts.findIndex(differs);
    return number < 0 ? null : number;
  }
}

export function isHeld(frame, change) {
  return Boolean(change?.held) && Math.abs(frame.temperature / change.held - 1) < 1e-6;
}
