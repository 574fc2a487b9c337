// One whole picture. A sight is { movie, camera, moment, state }.

import { paintLinks, paintLoads, paintNeurons } from "./paint_arcs.js";
import { paintDots, paintNodes } from "./paint_nodes.js";
import { paintNumbers } from "./paint_numbers.js";

export function paint(pen, sight) {
  paintLinks(pen, sight);
  if (sight.camera.crowded) paintDots(pen, sight);
  if (sight.moment.frame && !sight.state.picked)
    (sight.state.view === "neurons" ? paintNeurons : paintLoads)(pen, sight);
  paintNodes(pen, sight);
  if (!sight.state.picked) paintNumbers(pen, sight);
}
