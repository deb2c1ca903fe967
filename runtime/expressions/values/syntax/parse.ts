// Finds the expressions in a text. Most of a text is none of our business, so nothing is refused until the name of a
// function has been read: an unknown name, a stray sign or a shell's own syntax is plain text.
import { DEFAULT_LIMITS, Refusal, suggest } from "../../../definitions/index.js";
import { type Builtin, usageOf } from "../functions/builtin.js";
import { DATE_ARITHMETIC, dateArithmetic } from "../functions/date-arithmetic.js";
import { DATE_FUNCTIONS } from "../functions/date-functions.js";
import { PERCENT_FUNCTIONS, PERCENT_OPERATORS } from "../functions/percent-functions.js";
import { quote } from "../quote.js";
import { checkCall } from "./check-call.js";
import { Cursor } from "./cursor.js";
import { takeLeftOperand } from "./left-operand.js";
import { type IsVariable, readReference } from "./references.js";
import { type Argument, type Call, nestedTooDeeply, type Part, trimEnd } from "./tree.js";

const SIGNS = "$@%";
const SPACES = " \t\r\n";
const AT_CALL = /(@[A-Za-z]+)\(/y;
const PERCENT_NAME = /%%\$?[A-Z]+\b/y;
/** Only before a name, because `${line%%#*}` belongs to the shell. */
const PERCENT_ESCAPE = /(?:%%%#%|%%#)(?=\$?[A-Za-z_])/y;

/** Throws a Refusal for every fault that shows without the values of the variables. */
export function parse(text: string, isVariable: IsVariable): Part[] {
  return new Parser(text, isVariable).readParts("");
}

export function mayHoldExpressions(text: string): boolean {
  return /[$@%]/.test(text);
}

class Parser {
  readonly #cursor: Cursor;
  readonly #isVariable: IsVariable;
  #depth = 0;

  constructor(text: string, isVariable: IsVariable) {
    this.#cursor = new Cursor(text);
    this.#isVariable = isVariable;
  }

  /** Reads up to the end of the text or to one of the characters in `stops`. */
  readParts(stops: string): Part[] {
    const cursor = this.#cursor;
    const parts: Part[] = [];
    while (!this.#isAt(stops)) {
      const part =
        this.#readOperation(parts, stops) ??
        this.#readAtCall() ??
        this.#readArithmetic() ??
        this.#readPercentCall(stops) ??
        readReference(cursor, this.#isVariable) ??
        (cursor.take(PERCENT_ESCAPE) ? "%%" : this.#readPlainText(stops));
      parts.push(part);
    }
    return parts;
  }

  /** Reads at least one character, and on to where an expression could start. */
  #readPlainText(stops: string): string {
    const start = this.#cursor.at;
    const ends = SIGNS + stops;
    do this.#cursor.at++;
    while (!this.#isAt(ends));
    return this.#cursor.since(start);
  }

  /** `@Name(argument, …)` */
  #readAtCall(): Call | undefined {
    const cursor = this.#cursor;
    const start = cursor.at;
    const written = cursor.peek(AT_CALL)?.[1];
    const builtin = written === undefined ? undefined : findDateFunction(written);
    if (builtin === undefined) return undefined;

    cursor.take(AT_CALL);
    const args: (Argument | undefined)[] = [];
    do {
      cursor.take(/\s*/y);
      args.push(cursor.next === '"' ? this.#readQuoted() : this.#readBare());
      cursor.take(/\s*/y);
    } while (cursor.skip(","));

    if (!cursor.skip(")")) {
      const found = cursor.next === "" ? "the end of the text" : quote(cursor.next);
      throw new Refusal(`expected "," or ")" in ${builtin.name}, but found ${found}`, {
        culprit: cursor.since(start),
        fix: usageOf(builtin),
      });
    }
    return checked(builtin, args, cursor.since(start));
  }

  /** A backslash keeps a quote from ending the argument, and stays: it is the escape of date formats too. */
  #readQuoted(): Argument {
    const cursor = this.#cursor;
    const start = cursor.at++;
    while (!this.#isAt('"')) cursor.at += cursor.next === "\\" ? 2 : 1;
    if (!cursor.skip('"')) {
      throw new Refusal("a quoted argument is not closed", { culprit: cursor.since(start), fix: 'End it with ".' });
    }
    const source = cursor.since(start).slice(1, -1);
    return { parts: [source], source, quoted: true };
  }

  #readBare(): Argument | undefined {
    const written = this.#cursor.peek(AT_CALL)?.[1];
    if (written !== undefined && findDateFunction(written) === undefined) {
      const names = DATE_FUNCTIONS.map(({ name }) => name);
      throw new Refusal(`${quote(written)} is not a function`, { culprit: written, fix: suggest(written, names) });
    }
    return this.#readArgument(",)");
  }

  /** `${<BASE/STEP…> calendar}` */
  #readArithmetic(): Call | undefined {
    const [source, text = "", calendar] = this.#cursor.take(DATE_ARITHMETIC) ?? [];
    if (source === undefined) return undefined;
    return { kind: "call", builtin: dateArithmetic(text, calendar?.trim()), args: [], source };
  }

  /** `%%NAME word word` */
  #readPercentCall(stops: string): Call | undefined {
    const start = this.#cursor.at;
    const builtin = this.#takePercentName(PERCENT_FUNCTIONS);
    if (builtin === undefined) return undefined;
    const args = builtin.parameters.map(() => this.#readWord(stops));
    return checked(builtin, args, this.#cursor.since(start));
  }

  /** `number %%NAME number`, whose left side is taken back from the parts read so far. */
  #readOperation(before: Part[], stops: string): Call | undefined {
    const start = this.#cursor.at;
    const builtin = this.#takePercentName(PERCENT_OPERATORS);
    if (builtin === undefined) return undefined;
    const args = [takeLeftOperand(before), this.#readWord(stops)];
    if (args.includes(undefined)) {
      throw new Refusal(`the function ${builtin.name} needs a number on each side`, {
        culprit: builtin.name,
        fix: `Write number ${builtin.name} number.`,
      });
    }
    return checked(builtin, args, this.#cursor.since(start));
  }

  #takePercentName(builtins: readonly Builtin[]): Builtin | undefined {
    const written = this.#cursor.peek(PERCENT_NAME)?.[0];
    const builtin = builtins.find(({ name }) => name === written);
    if (builtin !== undefined) this.#cursor.skip(builtin.name);
    return builtin;
  }

  #readWord(stops: string): Argument | undefined {
    return this.#cursor.take(/[ \t]+/y) ? this.#readArgument(stops + SPACES) : undefined;
  }

  #readArgument(stops: string): Argument | undefined {
    const start = this.#cursor.at;
    if (++this.#depth > DEFAULT_LIMITS.nesting) throw nestedTooDeeply(this.#cursor.text);
    const parts = this.readParts(stops);
    trimEnd(parts);
    this.#depth--;
    return parts.length === 0 ? undefined : { parts, source: this.#cursor.since(start).trimEnd() };
  }

  /** Whether the text has ended, or one of `characters` comes next. */
  #isAt(characters: string): boolean {
    const { next } = this.#cursor;
    return next === "" || characters.includes(next);
  }
}

function findDateFunction(written: string): Builtin | undefined {
  return DATE_FUNCTIONS.find(({ name }) => name.toLowerCase() === written.toLowerCase());
}

function checked(builtin: Builtin, args: Call["args"], source: string): Call {
  const call: Call = { kind: "call", builtin, args, source };
  checkCall(call);
  return call;
}
