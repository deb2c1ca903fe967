// Which of the settings of a variable holds. The first level that has it wins, unless a later one has it locked.
import { type VariableDefinition, type VariablesValue, definitionOf } from "./variables.js";

/** Where a variable is set. The last four hold values that arrived at run time, and a trigger can too. */
export const ORIGINS = [
  "queue",
  "account",
  "trigger",
  "job",
  "folder",
  "variables",
  "submission",
  "action",
  "folder-run",
  "server",
] as const;

export interface Origin {
  readonly kind: (typeof ORIGINS)[number];
  /** Of the document, or of the folder of a folder run. */
  readonly name?: string;
}

export interface Level {
  readonly origin: Origin;
  readonly variables: VariablesValue;
  /** Its values came at run time, and stay text. */
  readonly arrived?: boolean;
  /** Its variables still hide those further out, but no run may use them. */
  readonly disabled?: boolean;
  /** The folder that it holds for, which is empty for the whole server. Unset if it holds for one job or run. */
  readonly folder?: string;
}

export interface Setting extends VariableDefinition {
  readonly level: Level;
}

export interface Variable extends Setting {
  readonly name: string;
  /** The settings that it hides, in the order of the levels. */
  readonly overrides: readonly Setting[];
}

/** `\A` is the server's A, and `\\A` the folders'. */
const SCOPED = /^(\\{1,2})([^\\]+)$/;
const requiredNames = new WeakMap<VariablesValue, readonly string[]>();

export class Lookup {
  readonly #levels: readonly Level[];

  /** In the order in which they are looked up. */
  constructor(levels: readonly Level[]) {
    this.#levels = levels;
  }

  find(name: string): Variable | undefined {
    const [, scope, bare = ""] = SCOPED.exec(name) ?? [];
    const settings = this.#levels.flatMap((level): Setting[] => {
      const inScope = scope === "\\" ? level.folder === "" : scope !== undefined && Boolean(level.folder);
      const key = (inScope ? [name, bare] : [name]).find((each) => Object.hasOwn(level.variables, each));
      const written = key === undefined ? undefined : level.variables[key];
      return written === undefined ? [] : [{ ...definitionOf(written), level }];
    });
    const [winner, ...overrides] = settings.slice(
      Math.max(
        0,
        settings.findLastIndex(({ locked }) => locked),
      ),
    );
    if (!winner) return undefined;
    // A value that arrived cannot say so itself.
    const declared = [winner, ...overrides].find(({ level }) => !level.arrived);
    return { ...winner, resolveOnRerun: declared?.resolveOnRerun, name, overrides };
  }

  all(): Variable[] {
    const names = new Set(this.#levels.flatMap(({ variables }) => Object.keys(variables)));
    return [...names].sort().flatMap((name) => this.find(name) ?? []);
  }

  /** The names that some level requires, whether or not another overrides them. */
  required(): string[] {
    return [...new Set(this.#levels.flatMap(({ variables }) => requiredIn(variables)))];
  }
}

/** The keys under which a level can hold the variable of this name. */
export function spellingsOf(name: string): string[] {
  const bare = SCOPED.exec(name)?.[2];
  return bare === undefined ? [name] : [name, bare];
}

function requiredIn(variables: VariablesValue): readonly string[] {
  let names = requiredNames.get(variables);
  names ??= Object.entries(variables).flatMap(([name, written]) => (definitionOf(written).required ? name : []));
  requiredNames.set(variables, names);
  return names;
}

export function describeOrigin({ kind, name = "" }: Origin): string {
  if (kind === "folder-run") return `the run of the folder "${name}"`;
  return name === "" ? `the ${kind}` : `the ${kind} "${name}"`;
}
