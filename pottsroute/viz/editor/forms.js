// The small forms that open on the picture, beside a node or a link.

import { textButton } from "../player/controls.js";
import { shortened } from "../player/format.js";
import { element } from "../web/dom.js";

const AMOUNT = { type: "number", inputmode: "decimal", min: 0, step: "any" };

let opened = 0;

export function nodeForm(editor, name) {
  const field = element("input", { value: name, required: true, autocomplete: "off" });
  const apply = (form) => editor.edit("rename", { name, to: field.value, form });
  return form(editor, `The node ${name}`, apply, [element("label", { class: "row" }, "Name", field)]);
}

export function linkForm(editor, first, second) {
  const { names, tails, heads, costs, capacities } = editor.network;
  const ways = [
    [first, second],
    [second, first],
  ];
  const values = ways.map(([from, to]) => {
    const arc = tails.findIndex((tail, number) => names[tail] === from && names[heads[number]] === to);
    return arc < 0 ? null : [costs[arc], capacities[arc]];
  });
  const rows = ways.map((way, place) => arcRow(way, values[place] ?? values[0], values[place] !== null, place));
  const checked = String(values[0]) === String(values[1]);
  const alike = element("input", { type: "checkbox", checked, onchange: show });
  function show() {
    rows[0].showAsLink(alike.checked);
    rows[1].node.hidden = rows[1].node.disabled = alike.checked;
  }
  show();
  const apply = (form) => {
    const [forward, back] = rows.map((row) => row.read());
    editor.edit("values", { nodes: ways[0], forward, back: alike.checked ? forward : back, form });
  };
  const cut = textButton("Try a cut", () => editor.edit("cut", { nodes: ways[0] }), {
    title: "See how the routing heals without this link",
  });
  const fields = [...rows.map(({ node }) => node), element("label", { class: "row" }, alike, "The same both ways")];
  return form(editor, `The link ${first} – ${second}`, apply, fields, cut);
}

function arcRow(ends, [cost, capacity], exists, place) {
  const number = (name, value, more) => element("input", { ...AMOUNT, name: place ? null : name, value, ...more });
  const fields = [number("cost", cost, { required: true }), number("capacity", capacity, { placeholder: "unlimited" })];
  const [present, words] = [element("input", { type: "checkbox", checked: exists }), element("b")];
  const node = element(
    "fieldset",
    {},
    element("label", { class: "row" }, present, words),
    element("div", { class: "row" }, ["Cost", "Capacity"].map((label, at) => element("label", {}, label, fields[at]))),
  );
  const showAsLink = (both) => {
    present.hidden = present.disabled = both;
    present.checked ||= both;
    words.textContent = ends.map((name) => shortened(name, 16)).join(both ? " – " : " → ");
  };
  showAsLink(false);
  const read = () => (present.checked ? fields.map(({ value }) => (value === "" ? null : Number(value))) : null);
  return { node, showAsLink, read };
}

/** It stays open, with what was typed, until the page has accepted the edit. */
function form(editor, label, apply, fields, ...buttons) {
  const id = `form${opened++}`;
  const onsubmit = (event) => {
    event.preventDefault();
    apply(id);
  };
  return element(
    "form",
    { class: "editing", id, "aria-label": label, onsubmit },
    fields,
    element(
      "div",
      { class: "row" },
      element("button", { class: "primary" }, "Apply"),
      buttons,
      textButton("Delete", () => editor.removeSelected()),
    ),
  );
}
