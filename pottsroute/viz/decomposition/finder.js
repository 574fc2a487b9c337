// The controls that choose a node or a request.

import { element } from "../web/dom.js";

function offer(chooser, prompt, options) {
  chooser.replaceChildren(new Option(prompt, ""));
  for (const [value, text] of options) chooser.append(new Option(text, value));
  chooser.disabled = !options.length;
}

export class Finder {
  /** `owner` hears `select(selection)`, `search(text)` and `send(event)`. */
  constructor(owner) {
    const chooser = (label, choose) =>
      element("select", { "aria-label": label, onchange: ({ target }) => choose(target.value ? Number(target.value) : null) });
    const search = () => owner.search(this.search.value);
    this.names = element("datalist", { id: "names" });
    this.search = element("input", { type: "search", list: "names", placeholder: "Find a node…", "aria-label": "Find a node" });
    this.search.onchange = this.search.onsearch = search;
    // Letters typed here are not Streamlit's shortcuts.
    this.search.onkeydown = (event) => event.key !== "Escape" && event.stopPropagation();
    this.senders = chooser("Sender", (sender) => owner.send({ sender }));
    this.requests = chooser("Request", (number) => owner.select(number === null ? null : { kind: "request", number }));
    this.elements = [this.search, this.names, this.senders, this.requests];
  }

  load(model) {
    this.search.value = "";
    this.names.replaceChildren(...model.names.map((name) => new Option(name)));
    const senders = (model.senders ?? []).map((node) => [node, `From ${model.names[node]}`]);
    senders.sort(([, one], [, other]) => one.localeCompare(other, "en", { numeric: true }));
    offer(this.senders, "Follow a request from…", senders);
    this.senders.hidden = !model.senders;
  }

  /** Of many requests, the page sends only those of the chosen sender. */
  list(model, ways) {
    const name = ({ number, ends }) =>
      model.senders ? `to ${model.listing(ends.slice(1), 4)}` : `${number + 1}: ${model.requestName(ends)}`;
    offer(this.requests, model.senders ? "to…" : "Follow a request…", ways.map((way) => [way.number, name(way)]));
    this.requests.hidden = !ways.length;
    this.senders.value = ways[0]?.ends[0] ?? "";
  }

  show(selection) {
    this.requests.value = selection?.kind === "request" ? selection.number : "";
    if (selection?.kind !== "node") this.search.value = "";
  }
}
