// Hover, click, drag, pan, wheel and pinch on the canvas.

const CLICK_SLACK = 4;

export function watchPointer(player) {
  const { canvas, camera, state } = player;
  const pointers = new Map();
  let grip = null;
  const target = ({ offsetX: x, offsetY: y }) => {
    const node = camera.nodeAt(x, y);
    const arc = node === null && !state.picked ? camera.arcAt(x, y) : null;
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
    grip = { target: target(event), travelled: pointers.size > 1 ? Infinity : 0 };
    player.set({ menu: null });
  };
  canvas.onpointermove = (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) {
      const hover = target(event);
      canvas.style.cursor = hover?.node != null || (hover && state.options.clicks) ? "pointer" : "";
      if (hover || state.hover) player.set({ hover });
      return;
    }
    const [dx, dy] = [event.offsetX - before[0], event.offsetY - before[1]];
    const spreadBefore = pointers.size === 2 && spread();
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    grip.travelled += Math.hypot(dx, dy);
    if (grip.travelled < CLICK_SLACK) return;
    if (spreadBefore) camera.zoomAt(event.offsetX, event.offsetY, spread() / spreadBefore);
    else if (grip.target?.node != null) camera.drag(grip.target.node, dx, dy);
    else camera.pan(dx, dy);
    player.set({ hover: null });
  };
  canvas.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && grip.travelled < CLICK_SLACK) player.click(grip.target);
  };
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
