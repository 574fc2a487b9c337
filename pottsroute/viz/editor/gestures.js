// Taps and drags that draw. They are taken before the player sees them; panning and zooming are left to it.

const SLACK = { mouse: 4, touch: 10 };

export function watchGestures(editor) {
  const { session } = editor;
  const { canvas, camera, state } = session;
  let grip = null;
  const point = ({ clientX, clientY }) => {
    const { x, y } = canvas.getBoundingClientRect();
    return [clientX - x, clientY - y];
  };
  const listen = (type, handle) =>
    canvas.parentNode.addEventListener(type, (event) => event.target === canvas && handle(event), {
      capture: true,
      passive: false,
    });

  listen("pointerdown", (event) => {
    if (event.button !== 0) return;
    editor.hold(true);
    if (!event.isPrimary) {
      grip = editor.drag = null;
      return;
    }
    const [start, slack] = [point(event), SLACK[event.pointerType] ?? SLACK.mouse];
    grip = { start, slack, moved: false, node: editor.nodeNear(...start, slack), picking: Boolean(state.picked) };
    if (grip.node === null) return;
    event.stopPropagation();
    canvas.setPointerCapture(event.pointerId);
  });
  // A finger on a node draws. Anywhere else it still scrolls the page.
  listen("touchstart", (event) => grip?.node != null && event.preventDefault());
  listen("pointermove", (event) => {
    if (!grip || !editor.touching) return;
    const to = point(event);
    grip.moved ||= Math.hypot(to[0] - grip.start[0], to[1] - grip.start[1]) > grip.slack;
    if (grip.node === null) return;
    event.stopPropagation();
    if (!grip.moved || grip.picking) return;
    const near = editor.nodeNear(...to, 2 * grip.slack);
    editor.drag = { from: grip.node, to, onto: near === grip.node ? null : near };
    if (editor.selected) editor.select(null);
    session.set({ hover: null });
  });
  listen("pointerup", () => {
    if (grip?.node != null) release(editor, grip);
    editor.drag = null;
    editor.hold(false);
    session.set({});
  });
  listen("pointercancel", () => {
    grip = editor.drag = null;
    editor.hold(false);
    session.set({});
  });
  // On the click, which follows a touch's own change of focus and so lets a field keep it.
  listen("click", () => {
    if (!grip || grip.node !== null || grip.moved || grip.picking) return;
    const link = linkNear(session, ...grip.start, grip.slack);
    if (link) {
      editor.select(link.ends);
      if (link.field) editor.form.elements[link.field].select();
    } else if (editor.selected) editor.select(null);
    else if (camera.sees(...grip.start, 0)) editor.addNode(...grip.start);
  });
}

function release(editor, { node, picking }) {
  const { drag, session, selected } = editor;
  session.canvas.focus({ preventScroll: true });
  if (picking) {
    const number = editor.network.names.indexOf(node);
    if (number >= 0) session.click({ node: number, arc: null });
  } else if (!drag) editor.select(selected?.length === 1 && selected[0] === node ? null : [node]);
  else if (drag.onto) editor.edit("link", { nodes: [node, drag.onto] });
  else if (session.camera.sees(...drag.to, 0))
    editor.edit("move", { name: node, at: session.camera.placeAt(...drag.to) });
}

/** The link at a point, and the field that was meant if the point is on its "cost [capacity]". */
function linkNear({ camera, movie, state }, x, y, slack) {
  const { names, tails, heads, costs } = movie.network;
  const size = 12 * camera.textScale;
  let best = null;
  tails.forEach((tail, arc) => {
    const { x: fromX, y: fromY, ux, uy, length } = camera.axis(arc);
    const along = (x - fromX) * ux + (y - fromY) * uy;
    const aside = (y - fromY) * ux - (x - fromX) * uy;
    const back = movie.reverse[arc];
    const alike = back < 0 || (costs[back] === costs[arc] && movie.capacities[back] === movie.capacities[arc]);
    // Where the directions differ, each has its number near its tail, on its right.
    const [share, clear] = alike ? [0.5, 0] : [0.3, size * (0.65 * Math.abs(ux) + 2 * Math.abs(uy))];
    const dx = x - (fromX + ux * share * length - uy * clear);
    const dy = y - (fromY + uy * share * length + ux * clear);
    const onNumber = state.numbers && Math.abs(dx) < 1.6 * size + slack && Math.abs(dy) < 0.5 * size + slack;
    const distance = onNumber ? Math.hypot(dx, dy) / 100 : Math.abs(aside - 0.5) + 1;
    if (!onNumber && (along < 0 || along > length || distance > slack + 4)) return;
    const field = onNumber && (dx > 0.15 * size ? "capacity" : "cost");
    if (!best || distance < best.distance) best = { distance, field, ends: [names[tail], names[heads[arc]]] };
  });
  return best;
}
