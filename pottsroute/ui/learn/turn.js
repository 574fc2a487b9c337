// A new chapter starts at the top of the page, with its tab in view.

export function create(root) {
  let shown = null;
  function update({ slug }) {
    if (slug === shown) return;
    if (shown) root.getRootNode().host.closest("section")?.scrollTo(0, 0);
    shown = slug;
    requestAnimationFrame(() => {
      const tab = document.querySelector('.st-key-learn_tabs [aria-checked="true"]');
      tab?.scrollIntoView({ block: "nearest", inline: "center" });
    });
  }
  return { update };
}
