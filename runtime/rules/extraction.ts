import { type ExtractionDefinition, type Place, listWords } from "../definitions/index.js";
import { type Scope, type Template, constantText, fillText } from "../expressions/index.js";
import { compilePatternAt } from "./comparison.js";
import type { RuleContext } from "./context.js";
import { type End, type Part, type Start, cutBetween, cutColumn } from "./cut.js";
import type { Hit } from "./hit.js";
import { type Focus, type InnerXml, type Selector, compileCdata, compileSelector, select } from "./selector.js";

/** A selector, and what is cut from its hits. */
export interface Extraction {
  readonly selector: Selector;
  readonly inner?: InnerXml;
  readonly cut?: Cut;
  readonly trim: boolean;
  /** It gives the same for every line, so a rule that runs for each need not read the whole reply each time. */
  readonly isSteady: boolean;
}

type Cut = (text: string, scope: Scope) => Part | undefined;
type LongForm = Exclude<ExtractionDefinition, string>;

const STARTS = ["after", "startAt", "skipChars", "skipWords", "lastChars", "lastWords"] as const;
const ENDS = ["before", "through", "chars", "words"] as const;

export function compileExtraction(
  written: ExtractionDefinition,
  place: Place,
  context: RuleContext,
): Extraction | undefined {
  const definition = typeof written === "string" ? { from: written } : written;
  const { from, cdata, trim = false } = definition;
  const templates: Template[] = [];
  const noting: RuleContext = {
    reply: context.reply,
    template(text, at) {
      const template = context.template(text, at);
      templates.push(template);
      return template;
    },
  };
  const selector = compileSelector(from, place.at("from"), noting);
  const inner = cdata === undefined ? undefined : compileCdata(cdata, place.at("cdata"), noting);
  const cut = compileCut(definition, place, noting);
  if (!selector) return undefined;
  const moves = selector.kind === "line" || selector.kind === "related";
  const isSteady = !moves && templates.every((template) => constantText(template) !== undefined);
  return { selector, inner, cut, trim, isSteady };
}

function compileCut(definition: LongForm, place: Place, context: RuleContext): Cut | undefined {
  const { regex, column, separator } = definition;
  const given = (keys: readonly (keyof LongForm)[]): string[] => keys.filter((key) => definition[key] !== undefined);
  const bounds = [...given(STARTS), ...given(ENDS)];
  const clash = [given(STARTS), given(ENDS), [...given(["regex", "column"]), ...bounds.slice(0, 1)]].find(
    (keys) => keys.length > 1,
  );
  if (clash) {
    place.at(clash[1] ?? "").key.error(`${listWords(clash, "and")} cannot be combined`, {
      fix: "A cut is a regex, or a column, or one start with one end.",
    });
  }
  if (separator !== undefined && column === undefined) place.lacks('"separator" needs "column"');

  if (regex !== undefined) {
    const pattern = compilePatternAt(regex, place.at("regex"), context);
    return (text, scope) => pattern(scope).locate(text);
  }
  if (column !== undefined) {
    const template = separator === undefined ? undefined : context.template(separator, place.at("separator"));
    return (text, scope) => cutColumn(text, column, template && fillText(template, scope));
  }
  if (bounds.length === 0) return undefined;

  const bound = <Bound extends Start | End>(keys: readonly Bound["by"][]): ((scope: Scope) => Bound | undefined) => {
    const by = keys.find((key) => definition[key] !== undefined);
    const value = by && definition[by];
    if (by === undefined || value === undefined) return () => undefined;
    if (typeof value === "number") return () => ({ by, count: value }) as Bound;
    const template = context.template(value, place.at(by));
    return (scope) => ({ by, text: fillText(template, scope) }) as Bound;
  };
  const [start, end] = [bound<Start>(STARTS), bound<End>(ENDS)];
  return (text, scope) => cutBetween(text, start(scope), end(scope));
}

/** Each hit after its cut. A hit that the cut misses is left out. */
export function* extract({ selector, inner, cut, trim }: Extraction, focus: Focus): Generator<Hit, undefined> {
  for (const found of select(selector, focus)) {
    for (const hit of inner ? inner(found, focus.scope) : [found]) {
      const text = cut ? cut(hit.text, focus.scope)?.text : hit.text;
      if (text !== undefined) yield cut || trim ? { text: trim ? text.trim() : text } : hit;
    }
  }
}
