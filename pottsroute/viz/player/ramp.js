// Colours given as "#rrggbb".

import { clamp } from "./format.js";

export function channels(colour) {
  return [1, 3, 5].map((place) => parseInt(colour.slice(place, place + 2), 16));
}

/** The colour at a share from 0 to 1 of the way along evenly spaced stops. */
export function ramp(stops, share) {
  const place = clamp(share, 0, 1) * (stops.length - 1);
  const first = Math.min(Math.floor(place), stops.length - 2);
  const [from, to] = [channels(stops[first]), channels(stops[first + 1])];
  return `rgb(${from.map((value, channel) => Math.round(value + (to[channel] - value) * (place - first)))})`;
}
