// A figure with one slider. The pages are SVG that flipbook.py drew from the project's own examples.

import { element, setText, svgElement } from "../web/dom.js";

export function create(root) {
  let book = null;
  let timer = null;
  const picture = svgElement("svg", { role: "img" });
  const caption = element("figcaption");
  const name = element("b");
  const value = element("output", { "aria-live": "off" });
  const slider = element("input", { type: "range", oninput: () => (pause(), turnTo(slider.valueAsNumber)) });
  const button = element("button", { onclick: () => (timer ? pause() : play()) });
  const controls = element("div", { class: "controls" }, button, element("label", {}, name, slider), value);
  root.append(element("figure", {}, picture, controls, caption));

  function turnTo(number) {
    const [words, svg, sentence] = book.pages[number];
    slider.value = number;
    slider.setAttribute("aria-valuetext", words);
    picture.innerHTML = svg;
    picture.setAttribute("aria-label", sentence);
    setText(value, words);
    setText(caption, sentence);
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
    if (data.id === book?.id) return;
    book = data;
    picture.setAttribute("viewBox", `0 0 ${book.width} ${book.height}`);
    slider.max = book.pages.length - 1;
    setText(name, book.control);
    pause();
    turnTo(book.start);
  }

  return { update, destroy: pause };
}
