// Keeps the link in the address bar. Streamlit's own way would add a step to the browser's history for every change.

export function create() {
  return {
    update({ query, keys, prefix }) {
      const others = [...new URLSearchParams(location.search)].filter(
        ([key]) => !keys.includes(key) && !key.startsWith(prefix),
      );
      const address = new URL(location.href);
      address.search = [query, String(new URLSearchParams(others))].filter(Boolean).join("&");
      if (address.href !== location.href) history.replaceState(history.state, "", address);
    },
  };
}
