// What lies over the picture while drawing: the selection, the drag, and the edits that await their answer.

import { svgElement } from "../web/dom.js";

export function marks(editor) {
  const node = svgElement("svg", { class: "sketch", "aria-hidden": "true" });
  const line = (kind, from, to) => {
    if (!from || !to) return null;
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const share = Math.min(editor.session.camera.radius / Math.hypot(dx, dy), 0.5);
    const [x, y] = [dx * share, dy * share];
    return svgElement("line", { class: kind, x1: from[0] + x, y1: from[1] + y, x2: to[0] - x, y2: to[1] - y });
  };
  const circle = (kind, at, r) => at && svgElement("circle", { class: kind, cx: at[0], cy: at[1], r });
  return {
    node,
    render() {
      const { selected, drag, pending } = editor;
      const radius = Math.max(editor.session.camera.radius, 5);
      const places = (names) => names.map((name) => editor.place(name));
      const shapes = [
        ...pending.filter(({ kind }) => kind === "link").map(({ nodes }) => line("coming", ...places(nodes))),
        ...pending.filter(({ at }) => at).map(({ name }) => circle("coming", editor.place(name), radius)),
        selected?.length === 1 && circle("chosen", ...places(selected), radius + 5),
        selected?.length === 2 && line("chosen", ...places(selected)),
        drag && line(drag.onto ? "coming" : "loose", editor.place(drag.from), editor.place(drag.onto) ?? drag.to),
        drag && (drag.onto ? circle("chosen", editor.place(drag.onto), radius + 5) : circle("loose", drag.to, radius)),
      ];
      node.replaceChildren(...shapes.filter(Boolean));
    },
  };
}
