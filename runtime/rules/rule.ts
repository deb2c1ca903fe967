import type { LoadDefinition, Place, Position, RuleDefinition } from "../definitions/index.js";
import { type Template, checkFileName, outline } from "../expressions/index.js";
import type { RuleContext } from "./context.js";
import { type Extraction, compileExtraction } from "./extraction.js";
import type { Selector } from "./selector.js";
import { type Test, compileTest, selectorsOf } from "./test.js";

export interface Keep extends Extraction {
  readonly name: string;
  readonly all: boolean;
  readonly secret: boolean;
}

export interface Save {
  readonly file: Template;
  readonly stamp: boolean;
  readonly keep?: string;
}

export interface Rule {
  /** Such as `rule 2`, for reasons. */
  readonly label: string;
  readonly position: Position;
  readonly when?: Test;
  readonly keeps: readonly Keep[];
  readonly then?: RuleDefinition["then"];
  readonly message?: Template;
  readonly save?: Save;
  readonly print?: Template;
  /** Every selector that it reads. */
  readonly selectors: readonly Selector[];
  /** It runs once for each line that matches. */
  readonly perLine: boolean;
  readonly readsRelated: boolean;
}

export function compileRule(definition: RuleDefinition, label: string, place: Place, context: RuleContext): Rule {
  const { then, message, print, save } = definition;
  const templateAt = (key: string, text?: string): Template | undefined =>
    text === undefined ? undefined : context.template(text, place.at(key));

  const when = definition.when && compileTest(definition.when, place.at("when"), context);
  const keeps = place
    .at("keep")
    .entries()
    .flatMap(([name, at]): Keep[] => {
      const written = definition.keep?.[name];
      if (written === undefined) return [];
      const extraction = compileExtraction(written, at, context);
      const { all = definition.all ?? false, secret = false } = typeof written === "string" ? {} : written;
      return extraction ? [{ ...extraction, name, all, secret }] : [];
    });

  if ([definition.keep, then, print, save].every((action) => action === undefined)) {
    place.lacks("this rule does nothing", { fix: "Add keep, then, save or print." });
  }
  if (message !== undefined && then !== "fail" && !place.node.removed) {
    place
      .at("message")
      .key.warn('only "then: fail" shows a message', { fix: 'Use "print" to add a line to the output.' });
  }
  return {
    ...assemble(label, when, keeps, place),
    then,
    message: templateAt("message", message),
    print: templateAt("print", print),
    save: save === undefined ? undefined : compileSave(save, place.at("save"), context),
  };
}

/** The `values` of a load operation: a rule that keeps all hits in the parameter `name`. */
export function compileValues(
  written: NonNullable<LoadDefinition["values"]>,
  name: string,
  place: Place,
  context: RuleContext,
): Rule {
  const test = typeof written === "string" ? undefined : written.when;
  const extraction = compileExtraction(written, place, context);
  const keeps = extraction ? [{ ...extraction, name, all: true, secret: false }] : [];
  return assemble("values", test && compileTest(test, place.at("when"), context), keeps, place);
}

function assemble(label: string, when: Test | undefined, keeps: readonly Keep[], place: Place): Rule {
  const tested = selectorsOf(when);
  const selectors = [...tested, ...keeps.map((keep) => keep.selector)];
  checkRelated(selectors, tested, place);
  return {
    label,
    position: place.position,
    when,
    keeps,
    selectors,
    perLine: tested.some(({ kind }) => kind === "line"),
    readsRelated: selectors.some(({ kind }) => kind === "related"),
  };
}

/** `selectors` starts with `tested`, in the order in which they are read. */
function checkRelated(selectors: readonly Selector[], tested: readonly Selector[], place: Place): void {
  for (const [index, selector] of selectors.entries()) {
    if (selector.kind !== "related") continue;
    const anchor = tested.findIndex((each) => each.kind === "path" && each.syntax === selector.syntax);
    const relative = `"${selector.source}" is relative to an element that "when" matched`;
    if (anchor < 0) {
      const needed = selector.syntax === "json" ? "a JSONPath" : "an XPath";
      place.lacks(`${relative}, but "when" has no such path`, {
        fix: `Test ${needed} in "when", or write the whole path.`,
      });
    } else if (anchor > index) {
      place.at("when").error(`${relative}, but comes before that path`, { fix: "Write the whole path first." });
    }
  }
}

function compileSave(written: NonNullable<RuleDefinition["save"]>, place: Place, context: RuleContext): Save {
  const { file, stamp = false, keep } = typeof written === "string" ? { file: written } : written;
  const template = context.template(file, place.at("file"));
  place.at("file").attempt(() => checkFileName(outline(template, false)));
  return { file: template, stamp, keep };
}
