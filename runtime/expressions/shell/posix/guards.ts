// bash evaluates arithmetic even in quoted text, and `a[$(command)]` is valid arithmetic. Wherever a value would be
// read as a number or as the name of a variable, only a harmless one is let through.
import type { Guard } from "../spot.js";
import { wholeNumber } from "../whole-number.js";

function only(pattern: RegExp, problem: string, fix: string): Guard {
  return (value) => (pattern.test(value) ? value : { problem, fix });
}

export const NUMBER = wholeNumber(64);

/** 010 is eight to an indexed array and a key of its own to an associative one, so no spelling of it is right. */
export const SUBSCRIPT = only(
  /^(?:0|-?[1-9]\d{0,17})$/,
  "is an array's subscript, and its value is not a whole number without leading zeros",
  "For the key of an associative array, assign the value to a variable and use that as the subscript.",
);

export const NAME = only(
  /^\w*$/,
  "is used as a variable's name, and its value is not one",
  "Give it a value of letters, digits and underscores.",
);

/** bash takes anything else for a file name, and expands that a second time. */
export const DESCRIPTOR = only(
  /^(?:\d+|-)$/,
  "follows >&, and its value is not the number of a file descriptor",
  "To send both outputs to a file, write > FILE 2>&1.",
);

/** In a here-document, dash ignores the quotes in the pattern of `${x#…}`. */
export const NO_WILDCARD = only(
  /^[^*?[\\]*$/,
  "is a pattern inside a here-document, and its value holds one of * ? [ \\",
  "Assign the expansion to a variable before the here-document.",
);
