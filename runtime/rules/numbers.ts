/** The value `sign` × 0.`digits` × 10^`exponent`, where `digits` neither starts nor ends with a zero. */
interface Decimal {
  readonly sign: -1 | 0 | 1;
  readonly digits: string;
  readonly exponent: bigint;
}

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** -1, 0 or 1 as `a` is less than, equal to or greater than `b`, exactly at any size; undefined if either is no number. */
export function compareNumbers(a: string, b: string): number | undefined {
  const left = readDecimal(a);
  const right = readDecimal(b);
  if (left === undefined || right === undefined) return undefined;
  if (left.sign !== right.sign || left.sign === 0) return order(left.sign, right.sign);
  const [x, y] = left.sign > 0 ? [left, right] : [right, left];
  return order(x.exponent, y.exponent) || order(x.digits, y.digits);
}

function readDecimal(text: string): Decimal | undefined {
  const match = NUMBER.exec(text.trim());
  if (match === null) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  const all = whole + fraction;
  const start = all.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: "", exponent: 0n };
  let end = all.length;
  while (all[end - 1] === "0") end--;
  return {
    sign: sign === "-" ? -1 : 1,
    digits: all.slice(start, end),
    exponent: BigInt(exponent) + BigInt(whole.length - start),
  };
}

function order<T extends number | bigint | string>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
