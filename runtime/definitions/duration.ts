const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 } as const;
const PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h|d) ?/giy;
const LONGEST = 3650 * UNITS.d;

export const DURATION_HINT = "Write a number with ms, s, m, h or d, such as 30s or 1h30m.";

/** Milliseconds, or undefined if `text` is no duration. */
export function parseDuration(text: string): number | undefined {
  const written = text.trim();
  let total = 0;
  let read = 0;
  for (const [part, amount, unit = ""] of written.matchAll(PART)) {
    total += Number(amount) * UNITS[unit.toLowerCase() as keyof typeof UNITS];
    read += part.length;
  }
  return read > 0 && read === written.length && total <= LONGEST ? Math.round(total) : undefined;
}

/** The shortest exact spelling that `parseDuration` reads back: `1h30m`, `250ms`. */
export function formatDuration(milliseconds: number): string {
  let rest = Math.round(milliseconds);
  let text = "";
  for (const [unit, size] of Object.entries(UNITS)) {
    if (rest >= size) text += `${Math.floor(rest / size)}${unit}`;
    rest %= size;
  }
  return text || "0s";
}
