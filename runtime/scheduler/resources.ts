/** How a resource stands. */
export interface Stock {
  /** Null if any number of runs can share it. */
  readonly count: number | null;
  readonly used: number;
  readonly holders: number;
  readonly exclusive: boolean;
}

export interface Shortage {
  readonly phrase: string;
  /** No release would be enough, so the run must not block the line. */
  readonly isHopeless?: boolean;
}

/** Undefined if a run can have `wanted` of it now. `ahead` is a run that stands before it in the line. */
export function shortageOf(
  name: string,
  wanted: number | "exclusive",
  stock: Stock | undefined,
  ahead: string | undefined,
): Shortage | undefined {
  const what = wanted === "exclusive" ? `the resource "${name}" to itself` : `${wanted} of the resource "${name}"`;
  if (!stock) return { phrase: `${what} (there is no such resource)`, isHopeless: true };
  const { count, used, holders, exclusive } = stock;
  if (count !== null && (wanted === "exclusive" ? 1 : wanted) > count)
    return { phrase: `${what} (there are only ${count})`, isHopeless: true };
  const isShort = exclusive || (wanted === "exclusive" ? holders > 0 : count !== null && used + wanted > count);
  // No figures: they would be out of date, since only the first in the line looks again.
  return isShort || ahead !== undefined ? { phrase: what } : undefined;
}
