const MB = 1024 * 1024;

/** Sizes are in bytes. */
export interface Limits {
  /** A definition, also after decompression or alias expansion. */
  readonly document: number;
  /** How deeply a definition may nest. */
  readonly nesting: number;
  /** A reply that rules read as a whole, and any one line of a reply. */
  readonly response: number;
  /** The stored output of a run. Past it, the head and the tail are kept. */
  readonly output: number;
}

export const DEFAULT_LIMITS: Limits = { document: 16 * MB, nesting: 100, response: 64 * MB, output: 256 * MB };

/** How many keys and values a definition may hold, also after alias expansion. */
export function valueLimit({ document }: Limits): number {
  return Math.max(document / 16, 2 ** 16);
}

export function tooManyValues(limits: Limits): string {
  return `more keys and values than the document limit of ${formatSize(limits.document)} allows`;
}

export function nestedTooDeeply(nesting: number): string {
  return `this is nested deeper than the limit of ${nesting} levels`;
}

/** Bytes, from text such as `512`, `64kB` or `1.5GB`. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg]?)b?$/i.exec(text.trim()) ?? [];
  return amount === undefined ? undefined : Math.floor(Number(amount) * 1024 ** " kmg".indexOf(unit.toLowerCase()));
}

export function formatSize(bytes: number): string {
  const [unit, size] = bytes >= MB ? ["MB", MB] : bytes >= 1024 ? ["kB", 1024] : ["bytes", 1];
  return `${Number((bytes / size).toFixed(1))} ${unit}`;
}
