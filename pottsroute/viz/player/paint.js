// One whole picture. A sight is { movie, camera, moment, state }.

import { paintNames, placedNames } from "./labels.js";
import { paintLoads, paintNeurons, paintUtilisation } from "./paint_arcs.js";
import { paintClosed, paintLinks, paintMarks, paintOutline } from "./paint_links.js";
import { paintMessages, paintSleepers } from "./paint_messages.js";
import { paintDots, paintNodes, rolesOf } from "./paint_nodes.js";
import { paintNumbers } from "./paint_numbers.js";
import { ribbonsOf } from "./views.js";

const RIBBONS = { neurons: paintNeurons, loads: paintLoads, utilisation: paintUtilisation, messages: paintMessages };

export function paint(pen, sight) {
  const { movie, camera, state } = sight;
  const [roles, ribbons] = [rolesOf(sight), ribbonsOf(sight)];
  const names = placedNames(sight, roles, pen.theme);
  // Names lie under the ribbons, so that they cannot hide a route, unless they are sure to be clear of all routes.
  pen.backdrop([movie, camera.x, names], (sheet) => {
    paintOutline(sheet, sight);
    paintLinks(sheet, sight);
    if (camera.crowded) paintDots(sheet, sight);
    paintNames(sheet, names, false);
  });
  paintMarks(pen, sight);
  RIBBONS[ribbons]?.(pen, sight);
  paintClosed(pen, sight);
  paintNodes(pen, sight, roles);
  if (ribbons === "messages") paintSleepers(pen, sight);
  paintNames(pen, names, true);
  if (!state.picked) paintNumbers(pen, sight, names);
}
