// A dragged node keeps its place: the server stores it, and answers with a layout that is fitted anew.

export function reportMove(player, node) {
  const { camera, state } = player;
  // The spread-out picture is not the network's own.
  if (state.options.moving && !camera.spread)
    player.send({ type: "move", node, place: [camera.places.x[node], camera.places.y[node]] });
}

/** Gives the camera a layout of the same nodes, in other units, so that nothing on the screen moves. */
export function takeLayout(camera, network) {
  const [before, screen] = [camera.places, [camera.x, camera.y]];
  camera.network = network;
  if (camera.spread) return;
  const { tails, heads } = network;
  const length = ({ x, y }, arc) => Math.hypot(x[tails[arc]] - x[heads[arc]], y[tails[arc]] - y[heads[arc]]);
  const factor = median(tails.map((_, arc) => length(network, arc) / length(before, arc))) || 1;
  camera.places = { x: [...network.x], y: [...network.y] };
  camera.extent = camera.extent.map((side) => side * factor);
  camera.spacing *= factor;
  camera.project();
  camera.pan(...[camera.x, camera.y].map((now, axis) => median(now.map((at, node) => screen[axis][node] - at))));
}

function median(values) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted[sorted.length >> 1];
}
