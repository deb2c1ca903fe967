// cmd expands !NAME! after it has found a line's operators, so a value cannot add a command. A program then splits its
// command line by itself, though, and only quotes keep a value in one argument.
import type { Cursor } from "../cursor.js";
import { HOLE, IN_VARIABLE_NAME, forbid, type Guard, type Objection, type Spot } from "../spot.js";
import { wholeNumber } from "../whole-number.js";

/** A `text` is taken as it is. A `path` is read by cmd itself, an `argument` by a program, an `item` by a loop. */
export type Use = "text" | "number" | "path" | "argument" | "item";

/** Who turned delayed expansion on. Where the script did, its ! and ^ are already written for it. */
export type Expansion = "ours" | "script's" | "off";

/** Delayed expansion would swallow the author's own ! and ^, so those are put back through variables too. */
export const PREAMBLE = '@set "JOBWRIGHT_BANG=!" & set "JOBWRIGHT_CARET=^" & setlocal EnableDelayedExpansion\n';
const STAND_INS: Readonly<Record<string, string>> = { "!": "!JOBWRIGHT_BANG!", "^": "!JOBWRIGHT_CARET!" };

const PERCENT_EXPANSION = /%[%*\d~]|%[^%\r\n]+%/y;
const NUMBER = wholeNumber(32);
const ELSEWHERE = "Use shell: powershell for such values.";
const EXPANSION_OFF: Objection = {
  problem: "comes after DisableDelayedExpansion, and cmd has no other safe way to read a value",
  fix: "Move it after the matching endlocal.",
};

/** Reads up to the first `end` that is outside quotes, and gives the text as written. */
export function readWord(cursor: Cursor, end: RegExp, use: Use, expansion: Expansion): string {
  const start = cursor.at;
  let quoted = false;
  while (!cursor.atEnd() && !cursor.see(/\r?\n/y) && (quoted || !cursor.see(end))) {
    const at = cursor.at;
    const variable = cursor.see(PERCENT_EXPANSION);
    if (variable) forbid(cursor.pass(at + variable.length), IN_VARIABLE_NAME);
    else if (cursor.eat('"')) quoted = !quoted;
    else if (!quoted && cursor.see(`^${HOLE}`)) cursor.replace(at, ++cursor.at, "");
    else if (cursor.see(/\\*\0/y)) {
      const spot = readHole(cursor, use, quoted);
      if (expansion === "off") forbid([spot], EXPANSION_OFF);
    } else {
      const literal = cursor.eat(quoted ? /\\+|./sy : /\\+|\^\r?\n|\^?./sy);
      const standIn = STAND_INS[literal.slice(-1)];
      if (standIn && expansion === "ours") cursor.replace(at, cursor.at, standIn);
    }
  }
  return cursor.text.slice(start, cursor.at);
}

function readHole(cursor: Cursor, use: Use, quoted: boolean): Spot {
  // To a program, backslashes before a quote escape it. They travel with the value, where they can be counted.
  const start = cursor.at;
  const backslashes = cursor.eat(/\\+/y);
  cursor.replace(start, cursor.at, "");
  const addsQuotes = !quoted && use !== "text" && use !== "number";
  const spot = cursor.place((variable) => (addsQuotes ? `"!${variable}!"` : `!${variable}!`));
  const beforeQuote = addsQuotes || cursor.see('"') !== undefined;
  const check = guardFor(use, beforeQuote);
  spot.guard = (value) => check(backslashes + value, spot);
  return spot;
}

function guardFor(use: Use, beforeQuote: boolean): Guard {
  if (use === "number") return NUMBER;
  return (value) => {
    if (/[\r\n]/.test(value)) return { problem: "holds a line break, which cmd cannot pass on", fix: ELSEWHERE };
    if (use === "text") return value;
    if (value.includes('"')) return { problem: "holds a double quote, which would end its argument", fix: ELSEWHERE };
    if (use === "item" && /[!^*?]/.test(value)) {
      return { problem: "holds one of ! ^ * ?, which a for loop would expand", fix: ELSEWHERE };
    }
    return use === "argument" && beforeQuote ? value.replace(/(?<!\\)\\+$/, "$&$&") : value;
  };
}
