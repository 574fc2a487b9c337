// The views of a movie, and what each of them shows for a given state.

// Up to this many requests' neurons can lie side by side on an arc.
const FEW_REQUESTS = 6;
const FEW_ARCS = 70;

export function viewsOf(movie) {
  return [movie.neurons && "neurons", "loads", movie.messages && "messages"].filter(Boolean);
}

export function openingState(movie, options) {
  const { costs, kind } = movie.network;
  const alike = movie.reverse.every((back, arc) => back < 0 || costs[back] === costs[arc]);
  const wanted = options.view ?? (movie.many && options.focus == null && options.inspect == null ? "loads" : "neurons");
  const focused = options.focus != null && options.focus < movie.requests.length;
  // On a map, the costs are long numbers that say little more than the picture does.
  const busy = movie.many || options.heat || (movie.loads && kind === "map");
  return {
    view: viewsOf(movie).includes(wanted) ? wanted : "loads",
    focus: focused ? options.focus : movie.focus,
    solo: focused,
    numbers: !busy && movie.arcCount <= (alike ? FEW_ARCS : FEW_ARCS / 3),
  };
}

export function canShowAll(movie, view) {
  return view !== "neurons" || movie.requests.length <= FEW_REQUESTS;
}

/** Only the request in focus is shown, or it stands out. */
export function isSolo({ movie, state }) {
  if (!movie.requests.length) return false;
  const inspecting = state.view === "neurons" && state.inspected !== null;
  return state.solo || inspecting || !canShowAll(movie, state.view) || (state.view === "neurons" && !movie.requests[1]);
}

/** The destination whose whole traffic is in focus, if the user chose one. */
export function destinationInFocus({ movie, state }) {
  return state.destination === state.focus ? movie.destinations?.[movie.rowOf(state.focus)] : undefined;
}

/** How much of what is in focus is on an arc. A destination's traffic is a tree, and its twigs count for more. */
export function focusLoad(sight) {
  const { movie, moment, state } = sight;
  if (destinationInFocus(sight)) return (arc) => moment.rowLoad(movie.rowOf(state.focus), arc) ** 0.4;
  return (arc) => moment.load(state.focus, arc);
}

/** The requests whose senders and receivers are marked. */
export function requestsInView(sight) {
  const { movie, state } = sight;
  if (state.picked) return [{ sender: state.picked[0], receivers: state.picked.slice(1), colour: movie.colours.next }];
  if (!isSolo(sight)) return movie.many ? [] : movie.requests;
  const request = movie.requests[state.focus];
  if (!destinationInFocus(sight)) return [request];
  return [{ ...request, sender: undefined, name: `all to ${movie.network.names[request.receivers[0]]}` }];
}

/** What the ribbons stand for. A frame without neurons, such as the result, shows the whole routing in any view. */
export function ribbonsOf({ movie, moment, state }) {
  if (!moment.frame || state.picked) return null;
  if (state.view === "messages" && moment.frame.neural) return "messages";
  if (state.view === "neurons" && (moment.frame.neural || state.inspected !== null)) return "neurons";
  return movie.many ? "utilisation" : "loads";
}

/** Single out a request, or all traffic to its destination. */
export function focusOn(player, request, destination = false) {
  player.set({ focus: request, solo: true, destination: destination ? request : null });
}
