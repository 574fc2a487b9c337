// One record for each tab in IndexedDB, which holds far more than localStorage.

const TAB_KEY = "pottsroute-tab";
const MOST_RECORDS = 20;
const PATIENCE_MS = 5000;

// A copy of a tab inherits its name. So only a reload goes on under the old one.
const tab = (window.pottsrouteTab ??= { name: crypto.getRandomValues(new Uint32Array(3)).join("-") });

/** This tab's record, or else the newest of any tab. Records of a later version are left alone. */
export async function load(version) {
  const found = await attempt(async (records) => {
    const before = sessionStorage.getItem(TAB_KEY);
    for (const name of [before, ...(await newestFirst(records))]) {
      const record = name && (await answer(records.get(name)));
      if (!record || record.version > version) continue;
      if (name === before && performance.getEntriesByType("navigation")[0]?.type === "reload") tab.name = name;
      return { record, ownTab: name === before };
    }
  });
  return found ?? null;
}

/** Whether the browser took it. */
export function save(record) {
  return attempt(async (records) => {
    await answer(records.put({ ...record, time: Date.now() }, tab.name));
    for (const name of (await newestFirst(records)).slice(MOST_RECORDS)) records.delete(name);
    await new Promise((resolve, reject) => Object.assign(records.transaction, { oncomplete: resolve, onabort: reject }));
    sessionStorage.setItem(TAB_KEY, tab.name);
    return true;
  });
}

async function newestFirst(records) {
  return (await answer(records.index("time").getAllKeys())).reverse();
}

/** The value of `work(records)`, or nothing if the browser refuses or does not answer. */
function attempt(work) {
  const run = async () => {
    const opening = indexedDB.open("pottsroute", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("tabs").createIndex("time", "time");
    const database = await answer(opening);
    return work(database.transaction("tabs", "readwrite").objectStore("tabs")).finally(() => database.close());
  };
  return Promise.race([run().catch(() => {}), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}

function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
