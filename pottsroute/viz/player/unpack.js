// Reads what packing.py writes.

async function inflate(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

/** One array of bytes for each frame, or null if nothing was sent. */
export async function unpackShares(text, frames) {
  if (!text) return null;
  const bytes = new Uint8Array(await inflate(text));
  const size = bytes.length / frames;
  for (let i = size; i < bytes.length; i++) bytes[i] += bytes[i - size];
  return Array.from({ length: frames }, (_, frame) => bytes.subarray(frame * size, (frame + 1) * size));
}

export async function unpackSheet(sheet) {
  return { ...sheet, values: new Float32Array(await inflate(sheet.values)) };
}
