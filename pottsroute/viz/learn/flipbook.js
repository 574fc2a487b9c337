// A figure with one slider. The pages are SVG that flipbook.py drew from the project's own examples.

import { element, setText, svgElement } from "../web/dom.js";
import { CostEditor } from "./costs.js";
import { Terms } from "./terms.js";

export function create(root, send) {
  let book = null;
  let timer = null;
  const halves = [0, 1].map(() => svgElement("svg", { role: "img" }));
  const caption = element("figcaption");
  const name = element("b");
  const value = element("output", { "aria-live": "off" });
  const slider = element("input", { type: "range", oninput: () => (pause(), turnTo(slider.valueAsNumber)) });
  const button = element("button", { class: "play", onclick: () => (timer ? pause() : play()) });
  const controls = element("div", { class: "controls" }, button, element("label", {}, name, slider), value);
  const figure = element("figure");
  const terms = new Terms(figure);
  const editor = new CostEditor(figure, (costs) => send({ chapter: book.chapter, costs }));
  figure.append(...halves, controls, terms.element, editor.element, caption);
  root.append(figure);

  function turnTo(number) {
    const [words, left, right, sentence] = book.pages[number];
    slider.value = number;
    slider.setAttribute("aria-valuetext", words);
    [left, right].forEach((svg, side) => {
      halves[side].innerHTML = svg;
      halves[side].setAttribute("aria-label", side ? "The second half of the figure" : sentence);
    });
    setText(value, words);
    setText(caption, sentence);
    terms.mark();
    editor.mark();
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    setText(button, "Play");
  }

  function play() {
    const last = book.pages.length - 1;
    if (slider.valueAsNumber === last) turnTo(0);
    setText(button, "Pause");
    const next = () => {
      turnTo(slider.valueAsNumber + 1);
      if (slider.valueAsNumber === last) pause();
    };
    timer = setInterval(next, (1000 * book.seconds) / book.pages.length);
  }

  function update(data) {
    const sameChapter = data.chapter === book?.chapter;
    if (sameChapter && String(data.costs.changed) === String(book.costs.changed)) return;
    // After a change of cost the slider stays where it was, so that the effect can be seen.
    const start = sameChapter ? Math.round((slider.valueAsNumber / slider.max) * (data.pages.length - 1)) : data.start;
    book = data;
    if (!sameChapter) {
      terms.load(book.terms);
      editor.load(book.costs);
    }
    for (const half of halves) half.setAttribute("viewBox", book.viewBox);
    slider.max = book.pages.length - 1;
    setText(name, book.control);
    pause();
    turnTo(start);
  }

  function destroy() {
    pause();
    terms.destroy();
    editor.destroy();
  }

  return { update, destroy };
}
