// How fast the frames pass.

import { clamp } from "./format.js";

const EVENT_SECONDS = 1.1;

/**
 * Seconds for each frame at normal speed. A step or an event has a sentence to read; a sweep is part of a motion.
 * What follows an intervention is told more briskly.
 */
export function frameSeconds(frames, sequel) {
  const sweeps = frames.filter(({ phase }) => phase === "anneal").length;
  const [sweep, step] = [clamp((sequel ? 6 : 12) / sweeps, 0.09, sequel ? 0.25 : 0.4), clamp(14 / (frames.length - sweeps), 0.12, 1.3)];
  return frames.map(({ phase, event }) => (event ? EVENT_SECONDS : phase === "anneal" ? sweep : step));
}

/** The position `elapsed` seconds later. */
export function advanced(position, elapsed, seconds) {
  while (position < seconds.length - 1) {
    const frame = Math.floor(position);
    const left = (frame + 1 - position) * seconds[frame];
    if (elapsed < left) return position + elapsed / seconds[frame];
    [position, elapsed] = [frame + 1, elapsed - left];
  }
  return position;
}
