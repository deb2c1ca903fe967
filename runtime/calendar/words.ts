// Small helpers for sentences.

/** Such as `1st` or `22nd`. */
export function ordinal(number: number): string {
  const isTeen = number % 100 >= 11 && number % 100 <= 13;
  return `${number}${(isTeen ? undefined : ["th", "st", "nd", "rd"][number % 10]) ?? "th"}`;
}

/** A negative position counts from the end: `last`, `2nd last`. */
export function position(nth: number): string {
  if (nth > 0) return ordinal(nth);
  return nth === -1 ? "last" : `${ordinal(-nth)} last`;
}

export function amount(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
