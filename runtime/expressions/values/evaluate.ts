// Only what an author wrote is ever parsed: the text itself and the definitions of variables. A result is joined to
// its neighbours and never read again, so no value can smuggle in an expression.
import { DEFAULT_LIMITS, formatSize, nearest, Refusal } from "../../definitions/index.js";
import { type ExpressionContext, ownValue, Surroundings } from "./context.js";
import { dateParameter } from "./functions/date-parameter.js";
import { builtinPercentVariable } from "./functions/percent-variables.js";
import { quote } from "./quote.js";
import { parse } from "./syntax/parse.js";
import { type Call, type Expression, nestedTooDeeply, type Part, pointingAt, type Reference } from "./syntax/tree.js";
import { textOf, type Value } from "./value.js";

/** What becomes of a reference to no variable. It stays in a text, but a function can do nothing with it. */
type OnUnknown = (reference: Reference) => string;

/** The resolution of one text. */
export class Evaluation {
  readonly #surroundings: Surroundings;
  readonly #variables: Readonly<Record<string, string>>;
  /** Each variable is worked out once, however often it is used. */
  readonly #values = new Map<string, Value>();
  /** The variables being worked out, outermost first. A Refusal leaves them in place, to say where it arose. */
  readonly #open: { readonly name: string; readonly usedAt: Reference }[] = [];
  #depth = 0;
  #charactersYielded = 0;

  constructor(context: ExpressionContext) {
    this.#surroundings = new Surroundings(context);
    this.#variables = context.variables ?? {};
  }

  resolve(text: string): string {
    try {
      return textOf(this.#evaluateText(text));
    } catch (error) {
      const [outermost, innermost] = [this.#open.at(0), this.#open.at(-1)];
      if (!(error instanceof Refusal) || outermost === undefined || innermost === undefined) throw error;
      throw new Refusal(`in the variable ${quote(innermost.name)}, ${error.message}`, {
        culprit: outermost.usedAt.source,
        fix: error.fix,
      });
    }
  }

  #evaluateText(text: string): Value {
    const parts = parse(text, (name) => Object.hasOwn(this.#variables, name));
    return this.#join(parts, ({ source }) => source);
  }

  #join(parts: readonly Part[], onUnknown: OnUnknown): Value {
    const values = parts.map((part) => (typeof part === "string" ? part : this.#evaluate(part, onUnknown)));
    return values.length === 1 && values[0] !== undefined ? values[0] : values.map(textOf).join("");
  }

  #evaluate(expression: Expression, onUnknown: OnUnknown): Value {
    if (++this.#depth > DEFAULT_LIMITS.nesting) throw nestedTooDeeply(expression.source);
    const value =
      expression.kind === "call" ? this.#call(expression) : (this.#lookUp(expression) ?? onUnknown(expression));
    this.#depth--;
    this.#countTowardsLimit(value, expression);
    return value;
  }

  #call(call: Call): Value {
    const surroundings = this.#surroundings;
    const args = call.builtin.parameters.map(({ read, fallback }, index) => {
      const argument = call.args[index];
      if (argument === undefined) return fallback?.(surroundings);
      const value = this.#join(argument.parts, (reference) => this.#refuseUnknown(reference));
      return pointingAt(argument, () => read(value, surroundings));
    });
    return pointingAt(call, () => call.builtin.apply(args, surroundings));
  }

  #lookUp(reference: Reference): Value | undefined {
    const { kind, name } = reference;
    if (kind === "percent") return this.#lookUpPercent(reference);
    return this.#variable(name, reference) ?? (name === "now" ? this.#surroundings.now : undefined);
  }

  #lookUpPercent(reference: Reference): string | undefined {
    let text = "";
    for (const stem of [reference.name, ...(reference.suffixes ?? [])].reverse()) {
      this.#countTowardsLimit(text, reference);
      const name = stem + text;
      // From the narrowest scope to the widest: the job, its folder, everywhere.
      const scopes = name.startsWith("\\") ? [name] : [name, `\\\\${name}`, `\\${name}`];
      const defined = scopes.find((scoped) => Object.hasOwn(this.#variables, scoped));
      const value =
        defined === undefined ? builtinPercentVariable(name, this.#surroundings) : this.#variable(defined, reference);
      if (value === undefined) return undefined;
      text = textOf(value);
    }
    return text;
  }

  #variable(name: string, usedAt: Reference): Value | undefined {
    const known = this.#values.get(name);
    const definition = ownValue(this.#variables, name);
    if (known !== undefined || definition === undefined) return known;

    this.#refuseCycle(name);
    this.#open.push({ name, usedAt });
    const resolved = this.#evaluateText(definition);
    const value = name.startsWith("@@DT") ? dateParameter(textOf(resolved), this.#surroundings) : resolved;
    this.#open.pop();
    this.#values.set(name, value);
    return value;
  }

  #refuseCycle(name: string): void {
    const names = this.#open.map((variable) => variable.name);
    if (!names.includes(name)) return;
    const cycle = [...names.slice(names.indexOf(name)), name].join(" → ");
    throw new Refusal(`a value depends on itself: ${cycle}`, { fix: "Remove one of these references." });
  }

  #refuseUnknown({ name, source }: Reference): never {
    const meant = nearest(name, Object.keys(this.#variables));
    throw new Refusal(`${quote(source)} names no variable`, {
      culprit: source,
      fix: meant === undefined ? "Define it, or write the value in its place." : `Did you mean "${meant}"?`,
    });
  }

  /** Thirty variables that each use the next one twice would otherwise yield a gigabyte. */
  #countTowardsLimit(value: Value, { source }: Expression): void {
    this.#charactersYielded += textOf(value).length;
    if (this.#charactersYielded <= DEFAULT_LIMITS.document) return;
    throw new Refusal(`the expressions yield more than ${formatSize(DEFAULT_LIMITS.document)} of text`, {
      culprit: source,
      fix: "Look for variables that repeat one another.",
    });
  }
}
