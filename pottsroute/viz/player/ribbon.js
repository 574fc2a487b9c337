// The shapes that lie on the right-hand side of an arc.

import { beside } from "./camera.js";

// Narrower ribbons cannot be told apart, and there may be tens of thousands of them.
export const THINNEST = 0.3;
export const GAP = 0.6;

/** A hairline looks the same as a ribbon that thin, and is far quicker to draw. */
export function band(pen, camera, arc, offset, width, colour, opacity) {
  if (width > 1.2) pen.polygon(ribbon(camera, arc, offset, width), colour, opacity);
  else pen.line(ribbon(camera, arc, offset + width / 2, 0).slice(0, 4), colour, 1, opacity * Math.min(width, 1));
}

export function outline(pen, corners, colour, width, opacity = 1) {
  pen.line([...corners, corners[0], corners[1]], colour, width, opacity);
}

/** The band from `offset` to `offset + width` beside an arc. Its end slants, so a stack of them is half an arrow. */
export function ribbon(camera, arc, offset, width) {
  const { x, y, ux, uy, length } = camera.axis(arc);
  const tip = camera.crowded ? length + 2 : length - Math.min(camera.dot + 1, length / 3);
  const outer = offset + width;
  const [innerStart, outerStart] = [0.3 * offset, 0.3 * outer];
  const [innerEnd, outerEnd] = [Math.max(tip - 1.7 * offset, tip / 2), Math.max(tip - 1.7 * outer, tip / 2)];
  return [
    x + ux * innerStart - uy * offset,
    y + uy * innerStart + ux * offset,
    x + ux * innerEnd - uy * offset,
    y + uy * innerEnd + ux * offset,
    x + ux * outerEnd - uy * outer,
    y + uy * outerEnd + ux * outer,
    x + ux * outerStart - uy * outer,
    y + uy * outerStart + ux * outer,
  ];
}

/** A triangle with its tip `along` the axis. It points backward if `length` is negative. */
export function arrowHead(axis, along, aside, length) {
  const base = [-1, 1].map((side) => beside(axis, along - length, aside + (side * length) / 2.5));
  return [beside(axis, along, aside), ...base].flat();
}
