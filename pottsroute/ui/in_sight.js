// Holds a place on the page, and says so once when that place comes into view.

export function create(root, send) {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    send(true);
  });
  observer.observe(root);
  return {
    update({ height }) {
      root.style.height = `${height}px`;
    },
    destroy: () => observer.disconnect(),
  };
}
