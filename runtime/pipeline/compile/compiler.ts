import { DURATION_HINT, type Place, Refusal, parseDuration, suggest } from "../../definitions/index.js";
import {
  type Piece,
  type Placeholder,
  type Template,
  constantText,
  fill,
  fillText,
  parseTemplate,
  placeholdersOf,
  plainText,
} from "../../expressions/index.js";
import type { RuleContext } from "../../rules/index.js";
import type { Fill, ValueCheck } from "../plugin.js";
import { type JobScope, RUN_NAMES } from "../scope.js";
import { checkAuthored, fillAuthored, textsOf } from "./authored.js";
import { keptNames, namesUnder } from "./names.js";

/** Each guess reads every name, so a file with thousands of both gets guesses only for its first problems. */
const GUESSES = 100;

/** What compiling any part of one plug-in needs: the names that it defines, and its way of substituting. */
export class Compiler {
  readonly pastes: boolean;
  /** The runtime parameters that some rule or login keeps. */
  readonly parameters: ReadonlySet<string>;
  /** Also of those that were taken out for a fault. */
  readonly attributeNames: ReadonlySet<string>;
  readonly valueChecks: ValueCheck[] = [];
  readonly variableUses = { names: new Set<string>(), texts: new Set<string>() };
  runsCommands = false;
  readonly #names: ReadonlySet<string>;
  /** It is a job's own command, whose text holds expressions. */
  readonly #isJob: boolean;

  constructor(document: Place, pastes: boolean, isJob = false) {
    this.#isJob = isJob;
    this.pastes = pastes;
    this.parameters = new Set(keptNames(document));
    this.attributeNames = new Set(namesUnder(document, "connection", "attributes"));
    this.#names = new Set([...this.attributeNames, ...this.parameters]);
  }

  rulesFor(reply: RuleContext["reply"]): RuleContext {
    return { reply, template: (text, place) => this.template(text, place) };
  }

  template(text: string, place: Place): Template {
    if (this.#isJob) checkAuthored(text, place);
    const template = (text.includes("{{") ? place.attempt(() => parseTemplate(text)) : undefined) ?? [text];
    this.#noteVariables(template);
    for (const placeholder of placeholdersOf(template)) this.#checkName(placeholder, place);
    for (const [culprit, name = ""] of text.matchAll(/\{\{(?=\s|[^\s{}]+\s+\}\})\s*([^\s{}]+)\s*\}\}/g)) {
      if (!this.#names.has(name)) continue;
      place.warn(`${culprit} stays as it is, because of its blanks`, {
        fix: `Write {{${name}}} to insert the value.`,
        culprit,
      });
    }
    return template;
  }

  /** Also resolves the expressions that a job's author wrote in it. */
  filled(template: Template, scope: JobScope): Piece[] {
    return this.#isJob ? fillAuthored(template, scope) : fill(template, scope);
  }

  text(text: string, place: Place): Fill<string> {
    const template = this.template(text, place);
    return (scope) => plainText(this.filled(template, scope));
  }

  /** A setting that is not written, or is filled in as empty, is undefined. */
  optionalText(text: string | undefined, place: Place): Fill<string | undefined> {
    const filled = this.text(text ?? "", place);
    return (scope) => filled(scope) || undefined;
  }

  /** A setting that `parse` reads: at once if it is constant, so that a fault shows before anything runs. */
  parsed<T>(text: string | undefined, place: Place, parse: (filled: string) => T): Fill<T | undefined> {
    const template = text === undefined ? [] : this.template(text, place);
    const read = (filled: string): T | undefined => (filled === "" ? undefined : parse(filled));
    const constant = constantText(template);
    if (constant === undefined) {
      const check: Fill<T | undefined> = (scope) => read(fillText(template, scope));
      const names = placeholdersOf(template).map(({ space, name }) =>
        space === "job" && !this.parameters.has(name) ? name : "",
      );
      if (!names.includes("")) this.valueChecks.push({ names, check });
      return check;
    }
    const value = place.attempt(() => read(constant));
    return () => value;
  }

  duration(text: string | undefined, place: Place): Fill<number | undefined> {
    return this.parsed(text, place, (filled) => {
      const milliseconds = filled === "0" ? 0 : parseDuration(filled);
      // "{{seconds}}s" with an empty attribute leaves the unit alone, and means the default.
      if (milliseconds !== undefined || (filled !== text && /^(ms|[smhd])$/.test(filled))) return milliseconds;
      throw new Refusal(`"${filled}" is not a duration`, { fix: DURATION_HINT });
    });
  }

  #noteVariables(template: Template): void {
    const { names, texts } = this.variableUses;
    for (const part of template) {
      if (typeof part !== "string" && part.space === "var") names.add(part.name);
      if (typeof part === "string" && this.#isJob) for (const text of textsOf(part)) texts.add(text);
    }
  }

  #checkName({ source: culprit, space, name, member }: Placeholder, place: Place): void {
    if (space === "run" && !RUN_NAMES.some((known) => known === name)) {
      place.error(`a run has no "${name}"`, { fix: suggest(name, RUN_NAMES), culprit });
    }
    if (space !== "job" || this.#names.has(name)) return;
    const guess = place.source.problems.length < GUESSES ? suggest(name, this.#names) : undefined;
    const keep = `To keep the braces as text, write {{${name}${member === undefined ? "" : `:${member}`}|literal}}.`;
    const define = this.#isJob
      ? `For a variable, write {{var.${name}}}.`
      : 'Add it to "attributes", or keep it in a rule.';
    const advice = {
      fix: guess?.startsWith("Did") ? guess : `${define} ${keep}`,
      culprit,
    };
    if (this.pastes) place.warn(`nothing defines "${name}", so it is empty`, advice);
    else place.error(`nothing defines "${name}"`, advice);
  }
}

export function withDefault<T>(setting: Fill<T | undefined>, fallback: T): Fill<T> {
  return (scope) => setting(scope) ?? fallback;
}
