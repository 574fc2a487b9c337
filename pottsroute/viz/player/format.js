// Numbers as short text.

export function number(value, digits = 3) {
  if (value === null || value === Infinity) return "∞";
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  if (size >= 10 ** digits) return Math.round(value).toLocaleString("en");
  return String(Number(value.toPrecision(digits)));
}

export function percent(share) {
  return `${Math.round(100 * share)}%`;
}

/** A load or an overload, in signals. */
export function signals(value) {
  return String(Number(value.toFixed(1)));
}

export function shortened(text, length) {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : text;
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
