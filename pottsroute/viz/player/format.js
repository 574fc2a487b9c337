// Numbers as short text.

export function number(value, digits = 3) {
  if (value === null || value === Infinity) return "∞";
  const size = Math.abs(value);
  if (size >= 1e9) return value.toExponential(digits - 1);
  if (size > 0 && size < 1e-4) return value.toExponential(1);
  if (size >= 10 ** digits) return Math.round(value).toLocaleString("en");
  return String(Number(value.toPrecision(digits)));
}

export function percent(share) {
  return `${Math.round(100 * share)}%`;
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** A volume or a capacity. */
export function amount(value) {
  return value >= 1e4 && value < 1e15 ? COMPACT.format(value).replace("K", "k") : number(value);
}

/** An expected load, without the digits that are small beside an average request. */
export function loadAmount(movie, value) {
  const step = 10 ** Math.floor(Math.log10(movie.grain / (movie.hasVolumes ? 100 : 10)) + 1e-9);
  return amount(Math.round(value / step) * step);
}

export function shortened(text, length) {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : text;
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export function withVolume(movie, { name, volume }, length = 40) {
  return shortened(name, length) + (movie.hasVolumes ? ` (${amount(volume)})` : "");
}
