// Only what an author wrote is ever parsed: the text itself and the definitions of variables. A result is joined to
// its neighbours and never read again, so no value can smuggle in an expression.
import { DEFAULT_LIMITS, formatSize, nearest, Refusal } from "../../definitions/index.js";
import type { Piece } from "../template/piece.js";
import { type ExpressionContext, ownValue, Surroundings } from "./context.js";
import { dateParameter } from "./functions/date-parameter.js";
import { builtinPercentVariable } from "./functions/percent-variables.js";
import { scopesOf } from "./mentions.js";
import { quote } from "./quote.js";
import { parse } from "./syntax/parse.js";
import { type Call, type Expression, nestedTooDeeply, type Part, pointingAt, type Reference } from "./syntax/tree.js";
import { momentAt } from "./time/moment.js";
import { arrived, hasArrived, type Resolved, resolvedText, textOf, type Value } from "./value.js";

/** What becomes of a reference to no variable. It stays in a text, but a function can do nothing with it. */
type OnUnknown = (reference: Reference) => string;

/** The resolution of one text. */
export class Evaluation {
  readonly #surroundings: Surroundings;
  readonly #context: ExpressionContext;
  /** Each variable is worked out once, however often it is used. */
  readonly #values = new Map<string, Resolved>();
  /** The variables being worked out, outermost first. A Refusal leaves them in place, to say where it arose. */
  readonly #open: { readonly name: string; readonly usedAt: Reference }[] = [];
  #depth = 0;
  #charactersYielded = 0;

  constructor(context: ExpressionContext) {
    this.#surroundings = new Surroundings(context);
    this.#context = context;
  }

  resolve(text: string): Resolved {
    return this.#placingFaults(() => this.#evaluateText(text));
  }

  variable(name: string): Resolved | undefined {
    return this.#placingFaults(() => this.#variable(name, { kind: "braced", name, source: name }));
  }

  #placingFaults<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const [outermost, innermost] = [this.#open.at(0), this.#open.at(-1)];
      if (!(error instanceof Refusal) || outermost === undefined || innermost === undefined) throw error;
      throw new Refusal(`in the variable ${quote(innermost.name)}, ${error.message}`, {
        culprit: outermost.usedAt.source,
        fix: error.fix,
      });
    }
  }

  #evaluateText(text: string): Resolved {
    const parts = parse(text, (name) => this.#definitionOf(name) !== undefined);
    return this.#join(parts, ({ source }) => source);
  }

  #join(parts: readonly Part[], onUnknown: OnUnknown): Resolved {
    const values = parts.map((part) => (typeof part === "string" ? authored(part) : this.#evaluate(part, onUnknown)));
    if (values.length === 1 && values[0] !== undefined) return values[0];
    const pieces: Piece[] = [];
    for (const piece of values.flatMap((value) => value.pieces)) {
      const last = pieces.at(-1);
      if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
      else pieces.push(piece);
    }
    return { pieces };
  }

  #evaluate(expression: Expression, onUnknown: OnUnknown): Resolved {
    if (++this.#depth > DEFAULT_LIMITS.nesting) throw nestedTooDeeply(expression.source);
    const value =
      expression.kind === "call"
        ? this.#call(expression)
        : (this.#lookUp(expression) ?? authored(onUnknown(expression)));
    this.#depth--;
    this.#countTowardsLimit(value, expression);
    return value;
  }

  /** What a function makes of a value that arrived at run time counts as such a value too. */
  #call(call: Call): Resolved {
    const surroundings = this.#surroundings;
    const given: Resolved[] = [];
    const args = call.builtin.parameters.map(({ read, fallback }, index) => {
      const argument = call.args[index];
      if (argument === undefined) return fallback?.(surroundings);
      const value = this.#join(argument.parts, (reference) => this.#refuseUnknown(reference));
      const { at } = value;
      given.push(value);
      return pointingAt(argument, () =>
        read(at === undefined ? resolvedText(value) : momentAt(at, this.#context.zone), surroundings),
      );
    });
    const result = authored(pointingAt(call, () => call.builtin.apply(args, surroundings)));
    if (!given.some(hasArrived)) return result;
    return { ...result, pieces: [{ source: call.source, text: resolvedText(result) }] };
  }

  #lookUp(reference: Reference): Resolved | undefined {
    const { kind, name } = reference;
    if (kind === "percent") return this.#lookUpPercent(reference);
    return this.#variable(name, reference) ?? (name === "now" ? authored(this.#surroundings.now) : undefined);
  }

  #lookUpPercent(reference: Reference): Resolved | undefined {
    let value = authored("");
    for (const stem of [reference.name, ...(reference.suffixes ?? [])].reverse()) {
      this.#countTowardsLimit(value, reference);
      const name = stem + resolvedText(value);
      const defined = scopesOf(name).find((scoped) => this.#definitionOf(scoped) !== undefined);
      const builtIn = defined === undefined ? builtinPercentVariable(name, this.#surroundings) : undefined;
      const found = builtIn === undefined ? this.#variable(defined ?? name, reference) : authored(builtIn);
      if (found === undefined) return undefined;
      value = { pieces: found.pieces };
    }
    return value;
  }

  #definitionOf(name: string): string | Resolved | undefined {
    const { source, variables } = this.#context;
    return source?.find(name) ?? ownValue(variables, name);
  }

  #variable(name: string, usedAt: Reference): Resolved | undefined {
    const known = this.#values.get(name);
    const definition = known ?? this.#definitionOf(name);
    if (known !== undefined || definition === undefined) return known;
    const value = typeof definition === "string" ? this.#workOut(name, definition, usedAt) : definition;
    this.#values.set(name, value);
    this.#context.source?.keep(name, value);
    return value;
  }

  #workOut(name: string, definition: string, usedAt: Reference): Resolved {
    this.#refuseCycle(name);
    this.#open.push({ name, usedAt });
    let value = this.#evaluateText(definition);
    if (name.startsWith("@@DT")) {
      const text = dateParameter(resolvedText(value), this.#surroundings);
      value = hasArrived(value) ? arrived(name, text) : authored(text);
    }
    this.#open.pop();
    return value;
  }

  #refuseCycle(name: string): void {
    const names = this.#open.map((variable) => variable.name);
    if (!names.includes(name)) return;
    const cycle = [...names.slice(names.indexOf(name)), name].join(" → ");
    throw new Refusal(`a value depends on itself: ${cycle}`, { fix: "Remove one of these references." });
  }

  #refuseUnknown({ name, source }: Reference): never {
    const meant = nearest(name, this.#context.source?.names() ?? Object.keys(this.#context.variables ?? {}));
    throw new Refusal(`${quote(source)} names no variable`, {
      culprit: source,
      fix: meant === undefined ? "Define it, or write the value in its place." : `Did you mean "${meant}"?`,
    });
  }

  /** Thirty variables that each use the next one twice would otherwise yield a gigabyte. */
  #countTowardsLimit({ pieces }: Resolved, { source }: Expression): void {
    // An empty value costs nothing as text, but it is still a piece.
    for (const piece of pieces)
      this.#charactersYielded += typeof piece === "string" ? piece.length : piece.source.length + piece.text.length;
    if (this.#charactersYielded <= DEFAULT_LIMITS.document) return;
    throw new Refusal(`the expressions yield more than ${formatSize(DEFAULT_LIMITS.document)} of text`, {
      culprit: source,
      fix: "Look for variables that repeat one another.",
    });
  }
}

function authored(value: Value): Resolved {
  return typeof value === "string" ? { pieces: [value] } : { pieces: [textOf(value)], at: value.epochMilliseconds };
}
