import fc from "fast-check";
import { expect, test } from "vitest";
import { compareNumbers } from "../../runtime/rules/numbers.js";

test.each([
  ["9", "10"],
  ["-10", "-9"],
  ["-0.1", "0"],
  ["0.09", "0.1"],
  ["1.1", "1.11"],
  ["9007199254740992", "9007199254740993"],
  ["9e999999998", "1e999999999"],
  ["0", "1e-999999999"],
  ["1e99999999999999999998", "1e99999999999999999999"],
])("%s is less than %s", (less, more) => {
  expect([compareNumbers(less, more), compareNumbers(more, less)]).toEqual([-1, 1]);
});

test.each([
  ["007", "7"],
  ["1.10", "1.1"],
  ["-0", "+0.0e5"],
  [" 42\r\n", "+42."],
  [".5", "5E-1"],
  ["-1e3", "-1000"],
])("%j equals %j", (a, b) => {
  expect(compareNumbers(a, b)).toBe(0);
});

test.each(["", " ", ".", "-", "e5", "1e", "1,5", "1 000", "0x10", "NaN", "Infinity", "1.2.3"])(
  "%j is no number",
  (text) => {
    expect([compareNumbers(text, "1"), compareNumbers("1", text)]).toEqual([undefined, undefined]);
  },
);

test("agrees with the order of doubles and of big integers", () => {
  const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer());
  const agrees = (a, b) => {
    expect(compareNumbers(String(a), String(b))).toBe(a < b ? -1 : a > b ? 1 : 0);
  };
  fc.assert(fc.property(number, number, agrees));
  fc.assert(fc.property(fc.bigInt(), fc.bigInt(), agrees));
});
