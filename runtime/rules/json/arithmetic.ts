// Decimal and exact, as comparisons are: 0.1 + 0.2 is 0.3, and a 19-digit id keeps its last digit.
import { Refusal } from "../../definitions/index.js";
import type { Sign } from "./path.js";
import { JsonNumber, scalarText, type JsonValue } from "./value.js";

/** A reply can hold 1e999999999, which takes gigabytes to write out. */
const MAX_DIGITS = 1000;

const NUMBER = /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;

/** The value `units` ÷ 10^`scale`, where `scale` is not negative. */
interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** Inserted values are text, so a string that reads as a number is one. */
export function isNumeric(value: JsonValue): boolean {
  return NUMBER.test(scalarText(value) ?? "");
}

/** Undefined if either side is no number, and for a remainder by zero. */
export function calculate(
  left: JsonValue | undefined,
  sign: Sign,
  right: JsonValue | undefined,
): JsonNumber | undefined {
  const [a, b] = [read(left), read(right)];
  if (a === undefined || b === undefined) return undefined;
  const scale = Math.max(a.scale, b.scale);
  const [x, y] = [shifted(a.units, scale - a.scale), shifted(b.units, scale - b.scale)];
  switch (sign) {
    case "+":
      return write({ units: x + y, scale });
    case "-":
      return write({ units: x - y, scale });
    case "*":
      return write({ units: a.units * b.units, scale: a.scale + b.scale });
    case "%":
      return y === 0n ? undefined : write({ units: x % y, scale });
  }
}

function read(value: JsonValue | undefined): Decimal | undefined {
  const [, whole, fraction = "", exponent = "0"] = NUMBER.exec(scalarText(value) ?? "") ?? [];
  if (whole === undefined) return undefined;
  if (whole.length + fraction.length + Math.abs(Number(exponent)) > MAX_DIGITS) {
    throw new Refusal(`the JSONPath calculates with a number of more than ${MAX_DIGITS} digits`, {
      fix: "Compare it instead, which works at any size.",
    });
  }
  const [units, scale] = [BigInt(whole + fraction), fraction.length - Number(exponent)];
  return scale < 0 ? { units: shifted(units, -scale), scale: 0 } : { units, scale };
}

/** In its shortest form without an exponent, so that a whole result can serve as an index. */
function write({ units, scale }: Decimal): JsonNumber {
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  if (scale === 0) return new JsonNumber(String(units));
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  return new JsonNumber(`${units < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

function shifted(units: bigint, places: number): bigint {
  return units * 10n ** BigInt(places);
}
