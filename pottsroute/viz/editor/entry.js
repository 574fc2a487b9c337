// The component's entry point, apart from the editor because the player's has the same name.

import { Editor } from "./editor.js";

export function create(root, send) {
  return new Editor(root, send);
}
