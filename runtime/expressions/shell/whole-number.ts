import type { Guard } from "./spot.js";

/** For arithmetic, which evaluates its text, reads 010 as eight and wraps around silently past `bits`. */
export function wholeNumber(bits: 32 | 64): Guard {
  return (value, { continuesWord }) => {
    const written = value.trim();
    if (!/^[+-]?\d+$/.test(written)) {
      return {
        problem: "is used in arithmetic, and its value is not a whole number",
        fix: "Give it a value such as 42 or -7.",
      };
    }
    const number = BigInt(written);
    if (BigInt.asIntN(bits, number) !== number) {
      return {
        problem: `is used in arithmetic, and its value does not fit in ${bits} bits`,
        fix: "Give it a smaller value, or calculate with another program.",
      };
    }
    // In `{{year}}{{month}}` the month's leading zero counts.
    if (continuesWord) {
      if (/^\d/.test(written)) return written;
      return { problem: "continues a number, and its value has a sign", fix: "Give it a value of digits only." };
    }
    // The space keeps `n-` and `-1` from reading as a decrement.
    return number < 0 ? ` ${number}` : `${number}`;
  };
}
