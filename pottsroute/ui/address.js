// Keeps the link in the address bar and the history in the browser's storage.

import { fitSmallScreens } from "./small_screens.js";
import { load, save } from "./storage.js";

// A page change mounts the figure anew, and this has to outlast it.
const tab = (window.pottsroute ??= begin());

function begin() {
  fitSmallScreens();
  document.addEventListener("pottsroute-bookmark", (event) => {
    tab.player = { node: event.composedPath()[0], bookmark: event.detail };
    // Safari refuses more than a few changes of address a second.
    clearTimeout(tab.timer);
    tab.timer = setTimeout(writeAddress, 200);
  });
  return { problems: {}, work: Promise.resolve(), bookmark };
}

export function create(root, send) {
  return {
    update(data) {
      const search = location.search;
      tab.work = tab.work.then(() => follow(data, search, send)).catch(reportError);
    },
  };
}

async function follow(data, search, send) {
  if (data.session !== tab.session) {
    // After a restart of the server this page still has its record, even if the browser refused to store it.
    const found = tab.record ? { record: tab.record, ownTab: true } : await load(data.version);
    Object.assign(tab, { session: data.session, problems: { ...found?.record.problems }, address: null });
    if (found || !data.outline) {
      tab.greeting = { type: "stored", record: null, ...found, query: search.slice(1) };
      return send(tab.greeting);
    }
  }
  if (!data.outline) return send(tab.greeting);
  tab.greeting = null;
  tab.address = data.address;
  writeAddress();
  const known = { ...tab.problems, ...data.problems };
  tab.problems = Object.fromEntries(data.outline.steps.map(({ problem }) => [problem, known[problem]]));
  if (Object.values(tab.problems).includes(undefined)) return send({ type: "missing" });
  const outline = JSON.stringify(data.outline);
  if (outline === tab.saved) return;
  tab.saved = outline;
  tab.record = { ...data.outline, problems: tab.problems };
  if (await save(tab.record)) {
    document.cookie = `${data.cookie}=1; max-age=31536000; path=/; samesite=lax`;
  } else if (!tab.refused) {
    tab.refused = true;
    send({ type: "refused" });
  }
}

function bookmark() {
  return tab.player?.node.isConnected ? tab.player.bookmark : (tab.address?.bookmark ?? {});
}

// Streamlit's own way would add a step to the browser's history for every change.
function writeAddress() {
  if (!tab.address) return;
  const { query, keys, prefix } = tab.address;
  const others = [...new URLSearchParams(location.search)].filter(
    ([key]) => !keys.includes(key) && !key.startsWith(prefix),
  );
  const rest = new URLSearchParams([...(query ? Object.entries(bookmark()) : []), ...others]);
  const address = new URL(location.href);
  address.search = [query, String(rest)].filter(Boolean).join("&");
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}
