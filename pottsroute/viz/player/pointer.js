// Hover, click, drag, pan, wheel and pinch on the canvas.

import { reportMove } from "./moving.js";

// In pixels: how far a click may slip, and how far from a node or an arc it may land.
const SLACK = { mouse: { slip: 4, reach: 0 }, touch: { slip: 12, reach: 9 } };

export function watchPointer(player) {
  const { canvas, camera, state } = player;
  const pointers = new Map();
  let grip = null;
  const slack = ({ pointerType }) => SLACK[pointerType] ?? SLACK.mouse;
  const target = (event) => {
    const { offsetX: x, offsetY: y } = event;
    const arcNear = (reach) => (state.picked ? null : camera.arcAt(x, y, reach));
    // An arc right under the finger goes before a node near it.
    const node = camera.nodeAt(x, y, arcNear(0) === null ? slack(event).reach : 0);
    const arc = node === null ? arcNear(slack(event).reach) : null;
    return node === null && arc === null ? null : { node, arc, x, y };
  };
  const spread = () => {
    const [first, second] = pointers.values();
    return Math.hypot(first[0] - second[0], first[1] - second[1]) || 1;
  };

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    grip = pointers.size > 1 ? { target: null, moved: true } : { target: target(event), moved: false };
    player.set({ menu: null });
  };
  canvas.onpointermove = (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) {
      const hover = target(event);
      const opens = hover?.node != null || (hover && (state.options.clicks || player.movie.frames.length));
      canvas.style.cursor = opens ? "pointer" : "";
      if (hover || state.hover) player.set({ hover });
      return;
    }
    const [dx, dy] = [event.offsetX - before[0], event.offsetY - before[1]];
    if (!grip.moved && Math.hypot(dx, dy) < slack(event).slip) return;
    const spreadBefore = pointers.size === 2 && spread();
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    grip.moved = true;
    if (spreadBefore) {
      // The picture stays under both fingers: it zooms about the one that rests.
      const [, resting] = [...pointers].find(([id]) => id !== event.pointerId);
      camera.zoomAt(...resting, spread() / spreadBefore);
    } else if (grip.target?.node != null) camera.drag(grip.target.node, dx, dy);
    else camera.pan(dx, dy);
    player.set({ hover: null });
  };
  canvas.onpointerup = (event) => {
    if (!pointers.delete(event.pointerId)) return;
    const node = grip.target?.node ?? null;
    if (!grip.moved) player.click(grip.target);
    else if (node !== null) reportMove(player, node);
  };
  // One finger on the background scrolls the page. On a node, or with a second, it belongs to the picture.
  const claim = (event) => event.cancelable && (pointers.size > 1 || grip?.target?.node != null) && event.preventDefault();
  canvas.addEventListener("touchmove", claim, { passive: false });
  // The click that a browser makes of a tap could land on a button of the panel that the tap has just opened.
  canvas.addEventListener("touchend", (event) => event.cancelable && state.arc !== null && event.preventDefault());
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointerleave = () => player.set({ hover: null });
  // A plain wheel scrolls the page, or the picture would trap everyone on their way to the results.
  const zoom = (event) => {
    if (!event.ctrlKey && !event.metaKey && !state.presenting) return;
    event.preventDefault();
    camera.zoomAt(
      event.offsetX,
      event.offsetY,
      Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.25)),
    );
    player.set({ hover: null });
  };
  canvas.addEventListener("wheel", zoom, { passive: false });
}
