// The tables under the figure. A row is { selection, cells }, and a click on it selects that.

import { element } from "../web/dom.js";
import { action, amount, badge, effect } from "./story.js";

const MOST_ROWS = 300;

export const same = (one, other) => one?.kind === other?.kind && one?.number === other?.number;

/** A cell is text, a number, null for an unknown number, or an element. Columns of numbers sort on a click. */
export class Table {
  constructor(label, choose) {
    this.choose = choose;
    this.table = element("table", { "aria-label": label });
    this.element = element("div", { class: "scroller" }, this.table);
  }

  show(headings, rows) {
    Object.assign(this, { headings, rows });
    if (this.sorted >= headings.length) this.sorted = undefined;
    this.fill();
  }

  fill() {
    const { headings, sorted, selection } = this;
    const rows = sorted === undefined ? this.rows : this.rows.toSorted((a, b) => b.cells[sorted] - a.cells[sorted]);
    const numeric = (cell) => cell === null || typeof cell === "number";
    const heading = (text, column) => {
      if (!numeric(rows[0]?.cells[column])) return element("th", { scope: "col" }, text);
      const onclick = () => {
        this.sorted = column;
        this.fill();
        this.table.querySelector("[aria-sort] button").focus();
      };
      const sort = column === sorted && "descending";
      return element("th", { scope: "col", class: "number", "aria-sort": sort }, element("button", { onclick }, text));
    };
    const data = (cell) =>
      numeric(cell) ? element("td", { class: "number" }, cell === null ? "–" : amount(cell)) : element("td", {}, cell);
    const listed = rows.filter((row, rank) => rank < MOST_ROWS || same(row.selection, selection));
    this.shown = new Map(listed.map((row) => [row, element("tr", { onclick: () => this.choose(row.selection) }, row.cells.map(data))]));
    const rest = rows.length - listed.length;
    this.table.replaceChildren(
      rest ? element("caption", {}, `${amount(rest)} more in the CSV file`) : "",
      element("thead", {}, element("tr", {}, headings.map(heading))),
      element("tbody", {}, [...this.shown.values()]),
    );
    this.mark(selection, this.related, false);
  }

  /** Marks the selected row and the `related` ones, and scrolls to the first. */
  mark(selection, related = () => false, refill = true) {
    Object.assign(this, { selection, related });
    if (refill && this.rows.some((row) => same(row.selection, selection) && !this.shown.has(row))) return this.fill();
    for (const [row, line] of this.shown) line.classList.toggle("marked", same(row.selection, selection) || related(row.selection));
    const [first, scroller] = [this.table.querySelector(".marked"), this.element];
    const offset = first && first.offsetTop - scroller.scrollTop;
    if (first && (offset < first.offsetHeight || offset > scroller.clientHeight - first.offsetHeight)) {
      scroller.scrollTop = first.offsetTop - 2 * first.offsetHeight;
    }
  }
}

/** The headings and rows of the split nodes (kind "node") or of the bridges (kind "part"). */
export function ranking(model, kind) {
  const columns = model.hasVolumes ? 4 : model.requestCount ? 3 : 2;
  const rows = (kind === "node" ? model.splitNodes : model.bridges).map(([number, ...figures]) => {
    const name = kind === "node" ? model.names[number] : model.linkName(model.members[number]);
    return { selection: { kind, number }, cells: [element("button", {}, name), ...figures].slice(0, columns) };
  });
  return [[kind === "node" ? "Split node" : "Bridge", "Nodes", "Requests", "Traffic"].slice(0, columns), rows];
}

export function suggestions(model, send) {
  const rows = model.remedies.map((remedy, number) => {
    const names = remedy.links.map((link) => model.linkName(link)).join(", ");
    const cells = [element("button", {}, names), effect(model, remedy), action("Try", send, { remedy: number }, `Try ${names}`)];
    return { selection: { kind: "remedy", number }, cells };
  });
  return [["New links", "Effect", "Result"], rows];
}

/** The page's rows are [subnetwork, nodes, links, sub-requests, cost, treatment]. */
export function subnetworks(model, { rows, costHeading }) {
  const listed = rows.map(([, ...cells], number) => {
    const button = element("button", { "aria-label": `Subnetwork ${number + 1}` }, badge(model, number));
    return { selection: { kind: "part", number }, cells: [button, model.listing(model.members[number], 8), ...cells] };
  });
  return [["Subnetwork", "Members", "Nodes", "Links", "Sub-requests", costHeading, "In a solve"], listed];
}
