// Streamlit folds its sidebar only on a narrow screen. On a phone held sideways it would take a third of the picture.

export function foldSidebar() {
  if (!matchMedia("(max-width: 900px), (max-height: 500px)").matches) return;
  const watcher = new MutationObserver(fold);
  function fold() {
    const sidebar = document.querySelector('[data-testid="stSidebar"]');
    if (!sidebar) return;
    watcher.disconnect();
    if (sidebar.ariaExpanded === "true") sidebar.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
  }
  watcher.observe(document.body, { childList: true, subtree: true });
  fold();
}
