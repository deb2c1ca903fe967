// A run's variables. Those that it uses are resolved before it starts and stored with it, so nothing that happens later
// changes them. The others are not stored: a server can have thousands.
import { InvalidInput, type Problem, Refusal } from "../../definitions/index.js";
import { type Resolved, type VariableSource, arrived } from "../../expressions/index.js";
import { type Plugin, type Surroundings, resolveAuthored, variableOf } from "../../pipeline/index.js";
import { type Level, Lookup, type Origin, describeOrigin, isVariableName } from "../../scheduler/index.js";

export interface SettledVariable extends Resolved {
  readonly from: Origin;
  /** Each further attempt resolves it again. */
  readonly again?: true;
}
export type Settled = Readonly<Record<string, SettledVariable>>;

/** No shell reads any of these as syntax. */
const HARMLESS = /^[\p{L}\p{N}_.:/@+-]*$/u;

export class Settlement implements VariableSource {
  /** It grows as variables are used. */
  readonly settled: Record<string, SettledVariable>;
  readonly #lookup: Lookup;
  readonly #levels: readonly Level[];

  constructor(levels: readonly Level[], earlier: Settled = {}) {
    this.settled = Object.assign(Object.create(null) as Record<string, SettledVariable>, earlier);
    this.#lookup = new Lookup(levels);
    this.#levels = levels;
  }

  find(name: string): string | Resolved | undefined {
    const variable = this.#lookup.find(name);
    return variable?.level.arrived ? arrived(name, variable.value) : variable?.value;
  }

  keep(name: string, value: Resolved): void {
    const variable = this.#lookup.find(name);
    if (variable) this.settled[name] = { ...value, from: variable.level.origin, again: variable.resolveOnRerun || undefined };
  }

  names(): string[] {
    return this.#levels.flatMap(({ variables }) => Object.keys(variables));
  }

  /** Resolves all that the plug-in's steps will ask for, and all that was set for this run alone. Throws InvalidInput. */
  cover(plugin: Plugin, surroundings: Surroundings): void {
    const { names, texts } = plugin.variableUses;
    // A step that is reached reports its own fault.
    for (const name of names) refusalOf(() => variableOf(name, surroundings));
    for (const text of texts) refusalOf(() => resolveAuthored(text, surroundings));
    const own = this.#levels.filter(({ origin: { kind } }) => kind === "trigger" || kind === "submission");
    refuse(
      own
        .flatMap(({ variables }) => Object.keys(variables))
        .flatMap((name) => {
          const refusal = refusalOf(() => variableOf(name, surroundings));
          return refusal ? problemWith(name, refusal.message, refusal.fix) : [];
        }),
    );
  }

  /** Throws InvalidInput. */
  checkRequired(): void {
    refuse(
      this.#lookup.unmet().map(({ name, level }) => {
        const message = `the variable "${name}" is required by ${describeOrigin(level.origin)}, but nothing overrides it`;
        return problemWith(name, message, "Give it a value in the job, its trigger or the submission.");
      }),
    );
  }

  /** For a plug-in that pastes values into commands, and so cannot keep one as text. Throws InvalidInput. */
  checkPastable(): void {
    const isRisky = ({ pieces }: Resolved): boolean => pieces.some((piece) => typeof piece !== "string" && !HARMLESS.test(piece.text));
    refuse(
      Object.entries(this.settled).flatMap(([name, value]) => {
        const message = `the plug-in pastes values into commands, and the variable "${name}" holds text from run time that a shell could run`;
        return isRisky(value) ? problemWith(name, message, "Use only letters, digits and _ . : / @ + -") : [];
      }),
    );
  }
}

/** Of values that someone asks to set over `levels`. Throws InvalidInput. */
export function checkSettable(names: readonly string[], levels: readonly Level[]): void {
  const lookup = new Lookup(levels);
  refuse(
    names.flatMap((name) => {
      if (!isVariableName(name) || name.length > 200) return problemWith(name.slice(0, 200), "this cannot be the name of a variable");
      const variable = lookup.find(name);
      if (!variable?.locked) return [];
      return problemWith(name, `"${name}" is locked by ${describeOrigin(variable.level.origin)}`);
    }),
  );
}

function problemWith(name: string, message: string, fix?: string): Problem {
  return { severity: "error", path: `variables.${name}`, message, fix };
}

function refuse(problems: Problem[]): void {
  if (problems.length > 0) throw new InvalidInput(problems);
}

function refusalOf(work: () => unknown): Refusal | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
