/** A number for people to read: four significant digits, without trailing zeros. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function briefBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB", "PB"];
  const power = Math.max(0, Math.min(Math.floor(Math.log10(bytes) / 3), units.length - 1));
  return `${brief(bytes / 1000 ** power, 3)} ${units[power]}`;
}

export function briefDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** A number for a message, without the digits of round-off. */
export function formatNumber(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

export function formatVector(values: readonly number[], dimension: number): string {
  const shown = values.slice(0, dimension).map((value) => formatNumber(value));
  return `[${shown.join(", ")}]`;
}
