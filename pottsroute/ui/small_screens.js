// What the frame needs on a small screen that styles alone cannot do.

export function fitSmallScreens() {
  if (matchMedia("(max-width: 900px), (max-height: 500px)").matches) foldSidebar();
  document.addEventListener("scroll", markScrolled, true);
}

// Streamlit folds it only on a narrow screen. On a phone held sideways it would take a third of the picture.
function foldSidebar() {
  const open = '[data-testid="stSidebar"][data-collapsed="false"] [data-testid="stSidebarCollapseButton"] button';
  const watcher = new MutationObserver(fold);
  function fold() {
    const button = document.querySelector(open);
    if (!button) return;
    watcher.disconnect();
    button.click();
  }
  watcher.observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-collapsed"] });
  // From then on it is the user who opens it.
  const opener = '[data-testid="stExpandSidebarButton"]';
  document.addEventListener("click", ({ target }) => target.closest(opener) && watcher.disconnect(), true);
  fold();
}

function markScrolled({ target }) {
  if (target.dataset?.testid === "stMain") document.body.toggleAttribute("data-scrolled", target.scrollTop > 20);
}
