// Reads what packing.py writes.

async function inflate(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

function byFrame(values, frames) {
  const size = values.length / frames;
  return Array.from({ length: frames }, (_, frame) => values.subarray(frame * size, (frame + 1) * size));
}

/** One array of bytes for each frame, or null if nothing was sent. */
export async function unpackShares(text, frames) {
  if (!text) return null;
  const bytes = new Uint8Array(await inflate(text));
  const size = bytes.length / frames;
  for (let i = size; i < bytes.length; i++) bytes[i] += bytes[i - size];
  return byFrame(bytes, frames);
}

/** One array of numbers for each frame, or null if nothing was sent. */
export async function unpackFloats(text, frames) {
  return text ? byFrame(new Float32Array(await inflate(text)), frames) : null;
}

/** Lists of whole numbers, or null if nothing was sent. */
export async function unpackLists(text) {
  if (!text) return null;
  const [values, lists] = [new Int32Array(await inflate(text)), []];
  for (let at = 0; at < values.length; at += values[at] + 1) lists.push(values.subarray(at + 1, at + 1 + values[at]));
  return lists;
}

export async function unpackSheet(sheet) {
  return { ...sheet, values: new Float32Array(await inflate(sheet.values)) };
}
