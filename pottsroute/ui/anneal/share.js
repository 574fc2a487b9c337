// The player moves without telling the server. When Share opens, this does.

export function create(root, send) {
  let told = false;
  return {
    update({ bookmark }) {
      const now = window.pottsroute.bookmark();
      const same = (key) => now[key] === bookmark[key];
      if (!told && !Object.keys({ ...now, ...bookmark }).every(same)) send(now);
      told = true;
    },
  };
}
