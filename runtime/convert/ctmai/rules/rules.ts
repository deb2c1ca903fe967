import type { RuleDefinition } from "../../../definitions/index.js";
import { compact } from "../../plugin/data.js";
import { mergeRules } from "../../plugin/merge-rules.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { CONDITIONAL } from "../source/inert-keys.js";
import { translateCut } from "./cut.js";
import { relatedSelectors, targetOf, translateKeep } from "./keep.js";
import { translateReturnCodes } from "./return-codes.js";
import { type Trigger, translateTrigger } from "./trigger.js";

export interface CallKind {
  readonly isRest: boolean;
  /** Whether it is the call of a `verify`. */
  readonly polls: boolean;
}

const ACTIONS: Vocabulary<"fail" | "complete" | "proceed" | "keep" | "related" | "cut" | "save"> = {
  known: {
    fail: "fail",
    setOk: "complete",
    ignoreFailure: "proceed",
    runtimeParam: "keep",
    relatedElem: "related",
    extract: "cut",
    saveToFile: "save",
  },
};

export function translateRules(call: Fields, { isRest, polls }: CallKind): RuleDefinition[] {
  const onOutput = call.list("extractInfo").flatMap((rule) => {
    const trigger = translateTrigger(rule, isRest);
    return rule.list("doSection").flatMap((action) => translateAction(action, trigger, polls));
  });
  const needsEnd = polls && !onOutput.some(({ then }) => then === "complete");
  const onExit = isRest ? [] : translateReturnCodes(call, needsEnd ? "complete" : "proceed");
  return mergeRules([...onOutput, ...onExit]);
}

function translateAction(source: Fields, trigger: Trigger, polls: boolean): RuleDefinition[] {
  const { when, match } = trigger;
  const data = source.child("extHandleData");
  source.ignore(["uid"]);
  data.ignore(CONDITIONAL.action);
  const action = source.word("doOption", ACTIONS);
  switch (action) {
    case undefined:
      if (source.obstacles.length === 0) source.warn("doOption", "an action of no kind is left out");
      return [];
    case "fail":
    case "proceed":
      return [{ when, then: action }];
    case "complete":
      // On a step's own call, `complete` would skip the polls.
      return [{ when, then: polls ? "complete" : "proceed" }];
    case "keep":
      return translateKeep(data, trigger, { from: match }, polls);
    case "cut":
      return translateKeep(data, trigger, { from: match, cut: translateCut(data) }, polls);
    case "related":
      return relatedSelectors(data, trigger).flatMap((from) => translateKeep(data, trigger, { from }, polls));
    case "save":
      return [{ when, save: translateSave(data) }];
  }
}

function translateSave(data: Fields): RuleDefinition["save"] {
  const [written = "", extension = ""] = ["fileName", "fileExtention"].map((key) =>
    data.template(key, data.setting(key)),
  );
  const stem = written.replace(/^.*[/\\]/s, "") || "response";
  const file = extension === "" ? stem : `${stem}.${extension.replace(/^\./, "")}`;
  data.note("fileName", `the reply is saved in the run's folder, as "${file}"`);
  const settings = compact({
    stamp: data.flag("addTimeAndDate") || undefined,
    keep: targetOf(data).name("keepParamName") || undefined,
  });
  return Object.keys(settings).length === 0 ? file : { file, ...settings };
}
