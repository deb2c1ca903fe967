// A poll, with its capture, pre-request and log.
const LONGEST_ROUND = 4;

export interface Round<T> {
  readonly items: readonly T[];
  readonly times: number;
}

/** `items` as rounds that repeat. Two are the same if their keys are. */
export function fold<T>(items: readonly T[], keyOf: (item: T) => string): Round<T>[] {
  const keys = items.map(keyOf);
  const rounds: Round<T>[] = [];
  for (let start = 0; start < items.length;) {
    let best = { length: 1, times: 1 };
    for (let length = 1; length <= LONGEST_ROUND; length++) {
      let end = start + length;
      while (end < keys.length && keys[end] === keys[end - length]) end++;
      const times = Math.floor((end - start) / length);
      if (times > 1 && length * times > best.length * best.times) best = { length, times };
    }
    rounds.push({ items: items.slice(start, start + best.length), times: best.times });
    start += best.length * best.times;
  }
  return rounds;
}
