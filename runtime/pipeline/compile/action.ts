import { type ActionDefinition, type Place, Refusal, type SoapDefinition, listWords } from "../../definitions/index.js";
import { type Rule, type RuleContext, type Selector, compileComparison, compileRule } from "../../rules/index.js";
import type { Action, Append, Slot } from "../plugin.js";
import { compileCommand } from "./command.js";
import type { Compiler } from "./compiler.js";
import { effortOf } from "./effort.js";
import type { CompiledCall, ReplyUse } from "./http.js";
import { type Presets, compileRest } from "./rest.js";
import { compileSoap } from "./soap.js";

/** A web service call as written, for whoever can open its WSDL and check it. */
export interface SoapUse {
  readonly definition: SoapDefinition;
  readonly place: Place;
}

export interface StepContext {
  readonly compiler: Compiler;
  readonly presets: Presets;
  readonly soapUses: SoapUse[];
}

const WATCHERS: readonly Slot[] = ["capture", "preRequest", "output"];
const CALL_KEYS = ["command", "rest", "soap"] as const;

export function ruleContextOf(definition: ActionDefinition, { compiler }: StepContext): RuleContext {
  return compiler.rulesFor(definition.command === undefined ? "http" : "command");
}

/** `alsoReads` are selectors beside the rules' own, and `moreRules` run after the written ones. */
export function compileAction(
  definition: ActionDefinition,
  slot: Slot,
  place: Place,
  context: StepContext,
  { alsoReads = [], moreRules = [] }: { alsoReads?: readonly Selector[]; moreRules?: readonly Rule[] } = {},
): Action {
  const ruleContext = ruleContextOf(definition, context);
  const prefix = slot === "main" ? "" : `${slot} `;
  const rules = (definition.rules ?? [])
    .map((rule, index) => compileRule(rule, `${prefix}rule ${index + 1}`, place.at("rules", index), ruleContext))
    .concat(moreRules);
  const revealsSecrets = rules.some((rule) => rule.keeps.some((keep) => keep.secret));
  const selectors = [...alsoReads, ...rules.flatMap((rule) => rule.selectors)];
  const use = replyUse(rules, selectors);
  const key = CALL_KEYS.find((each) => definition[each] !== undefined);
  return {
    slot,
    position: (key === undefined ? place : place.at(key).key).position,
    ...compileCall(withWatchTimeout(definition, slot), use, place, context),
    rules,
    lenient: definition.unreadable === "miss",
    revealsSecrets,
    effort: effortOf(definition, selectors),
    repeatable: definition.repeatable ?? (slot === "main" || slot === "abort" ? undefined : true),
    append: compileAppend(definition.append, slot, place.at("append"), ruleContext),
  };
}

/** A command has no time-out of its own, but one that only watches must not hold its step for ever. */
function withWatchTimeout(definition: ActionDefinition, slot: Slot): ActionDefinition {
  const { command } = definition;
  if (command === undefined || !WATCHERS.includes(slot)) return definition;
  return {
    ...definition,
    command: { timeout: "5m", ...(typeof command === "string" ? { script: command } : command) },
  };
}

function compileCall(
  definition: ActionDefinition,
  use: ReplyUse,
  place: Place,
  { compiler, presets, soapUses }: StepContext,
): CompiledCall {
  const { command, rest, soap } = definition;
  const keys = CALL_KEYS.filter((key) => definition[key] !== undefined);
  if (keys[1]) {
    place
      .at(keys[1])
      .key.error(`a step makes one call, but this has ${listWords(keys, "and")}`, { fix: "Make it two steps." });
  }
  compiler.runsCommands ||= command !== undefined;
  if (command !== undefined) return { call: compileCommand(command, use.use, place.at("command"), compiler) };
  if (rest) return compileRest(rest, use, place.at("rest"), compiler, presets);
  if (soap) {
    soapUses.push({ definition: soap, place: place.at("soap") });
    return compileSoap(soap, use, place.at("soap"), compiler);
  }
  const missing = new Refusal("there is no call here", { fix: `Add ${listWords(CALL_KEYS, "or")}.` });
  place.lacks(missing.message, missing);
  return {
    call() {
      throw missing;
    },
  };
}

function replyUse(rules: readonly Rule[], selectors: readonly Selector[]): ReplyUse {
  const saves = rules.some((rule) => rule.save);
  if (saves || selectors.some(({ kind }) => kind === "line")) return { use: "stream", saves };
  return { use: selectors.some(({ kind }) => kind === "body" || kind === "path") ? "whole" : "none", saves };
}

function compileAppend(written: ActionDefinition["append"], slot: Slot, place: Place, context: RuleContext): Append {
  if (typeof written === "boolean") return { request: written, response: written, stderr: written };
  const {
    request = slot !== "output" && slot !== "preRequest",
    response = slot !== "preRequest",
    stderr = true,
  } = written ?? {};
  if (typeof response === "boolean") return { request, response, stderr };
  return { request, response: true, stderr, filter: compileComparison(response, place.at("response"), context) };
}
