// Actions that keep a value, and can then judge it.
import type { RuleDefinition, TestDefinition } from "../../../definitions/index.js";
import { compact, withComment } from "../../plugin/data.js";
import { EXISTS, allOf } from "../../plugin/tests.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { CONDITIONAL, INERT } from "../source/inert-keys.js";
import { translateComparison } from "./comparison.js";
import type { Cut } from "./cut.js";
import { mayFindSeveral, translatePath } from "./paths.js";
import type { Trigger } from "./trigger.js";

const VERDICTS: Vocabulary<"fail" | "complete" | "none"> = { known: { true: "fail", false: "complete", fail: "none" } };

/** Stands in a parameter until a cut replaces it. An empty text would not do: a cut can find that. */
const NO_CUT = "(no-cut)";

/** A rule cannot keep a plain text, so it cuts one from a template. */
const FORGET = { from: `${NO_CUT} {{run.id}}`, words: 1 };

/** Where the value comes from. */
interface Origin {
  readonly from: string;
  readonly cut?: Cut;
}

export function targetOf(data: Fields): Fields {
  const target = data.child("extractData");
  target.ignore([...INERT.target, ...CONDITIONAL.target, "keepParamEncrypt"]);
  return target;
}

export function translateKeep(data: Fields, trigger: Trigger, { from, cut }: Origin, polls: boolean): RuleDefinition[] {
  const target = targetOf(data);
  const verdict = verdictOf(target, polls);
  const isCut = Object.keys(cut ?? {}).length > 0;
  // Only a parameter can hold a part of a line for comparing.
  const named = target.name("keepParamName");
  const name = named || (verdict && isCut ? target.names.fresh("extracted") : "");
  if (name === "" && !verdict) target.warn("keepParamName", "an action names no parameter, so it keeps nothing");
  if (name !== "" && from.startsWith("$") && mayFindSeveral(from))
    data.note(undefined, "where a path finds several values, the first is kept");

  const when = allOf(trigger.when, from === "line" ? { line: EXISTS } : {});
  const settings = compact({ ...cut, secret: target.flag("keepParamEncrypt") || undefined });
  const value = Object.keys(settings).length === 0 ? from : { from, ...settings };
  const keep = { [name]: value };
  const print = target.flag("keepParamInOutput") && { print: `${name}: {{${name}}}` };
  const rules: RuleDefinition[] = name === "" ? [] : [{ when, keep, ...print }];
  if (!verdict) return rules;

  const { comparison, then } = verdict;
  if (!isCut) return [...rules, { when: allOf(when, { [from]: comparison }), then }];
  // A miss leaves the author's parameter as it was, so another one tells whether this reply gave a value.
  const witness = named ? target.names.fresh(`${name}_cut`) : name;
  const forget = withComment("Only a value that is cut from this reply decides.", { keep: { [witness]: FORGET } });
  const decides = { [`{{${name}}}`]: comparison };
  // All lines are kept before the next rule judges, which would then see only the last.
  const search = withComment("Of several lines, stop at the first whose value decides.", {
    when: allOf(when, { not: decides }),
    keep,
  });
  return [
    forget,
    { when, keep: { [witness]: value, ...keep }, ...print },
    ...(from === "line" ? [search] : []),
    { when: allOf(when, decides, { [`{{${witness}}}`]: { notEquals: NO_CUT } }), then },
  ];
}

/** Where `relatedElem` looks, in the order of keeping: the later wins. */
export function relatedSelectors(data: Fields, { subject, syntax, when }: Trigger): string[] {
  const whole = syntax && translatePath(data, "siblingElem", syntax);
  if (whole === undefined) {
    data.refuse("siblingElem", "a related element needs a name, and a reply in JSON or XML");
    return [];
  }
  const name = data.setting("siblingElem");
  const isNested = /^(\$\..*[.[]|\$\[|\/.*\/)/.test(subject);
  if (!/^[\w:-]+$/.test(name) || !isNested || !(subject in when)) return [whole];
  data.warn(
    "siblingElem",
    `"${name}" is looked for at the root of the reply, and else beside the element that matched`,
  );
  return [`${syntax === "xml" ? "./" : "@."}${name}`, whole];
}

function verdictOf(
  target: Fields,
  polls: boolean,
): { comparison: TestDefinition[string]; then: "fail" | "complete" } | undefined {
  // The text "false" completes a wait, but the boolean is a switch that is off.
  if (target.raw("failOrSucceed") === false || !target.flag("enableFailOrSucceed", true)) return undefined;
  const then = target.word("failOrSucceed", VERDICTS) ?? "none";
  if (then === "none" || (then === "complete" && !polls) || target.setting("operator") === "") return undefined;
  const comparison = translateComparison(target, { operator: "operator", value: "value", end: "valueSec" });
  return { comparison: comparison ?? EXISTS, then };
}
