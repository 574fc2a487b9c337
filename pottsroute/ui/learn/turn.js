// A new chapter starts at the top of the page, with its tab in view.

export function create() {
  let shown = null;
  function update({ slug }) {
    if (slug === shown) return;
    const turned = shown !== null;
    shown = slug;
    requestAnimationFrame(() => {
      if (turned) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
      const tab = document.querySelector('.st-key-learn_tabs [aria-checked="true"]');
      const row = tab?.closest('[role="radiogroup"]');
      if (!row) return;
      const middle = (node) => node.getBoundingClientRect().x + node.offsetWidth / 2;
      row.scrollLeft += middle(tab) - middle(row);
    });
  }
  return { update };
}
