import { type ActionDefinition, type CommandDefinition, listWords } from "../../../definitions/index.js";
import { namesIn } from "../../plugin/data.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { CONDITIONAL, INERT } from "../source/inert-keys.js";
import { reportSecretsIn } from "../source/secrets.js";
import { translateRest } from "./rest.js";

const KINDS: Vocabulary<"command" | "rest"> = { known: { CLI: "command", REST: "rest" } };

/** What the designer writes for a step that nobody has filled in. */
const UNTOUCHED = new Set([
  ...INERT.call,
  ...["type", "cmdType", "desc", "ConditionSteps", "appendRequestToOutput", "appendResponseToOutput"],
  ...["bodyType", "interval", "restAuthentication"],
]);

const BASH_ONLY = /\[\[ |<<<|^\s*(source|declare|function) |\becho -e |\bpipefail\b/m;

/** Whether a call was left empty. */
export function isPlaceholder(source: Fields): boolean {
  const type = source.setting("type");
  if (source.obstacles.length > 0) return false;
  if (type === "CLI") return source.setting("txt") === "";
  if (type === "REST") return source.setting("restEndpoint") === "";
  return source.keys().every((key) => UNTOUCHED.has(key));
}

/** Its other keys are stale. But a path that could be a whole address may be a call that its author meant. */
export function dropPlaceholder(source: Fields): void {
  source.ignore();
  if (source.setting("type") !== "REST" || !/^(https?:\/\/|\{\{)/i.test(source.setting("restURLPath"))) return;
  source.warn(
    "restURLPath",
    "a call with no endpoint is left out, though its path may be a whole URL",
    "If it is needed, add it to the plug-in's file.",
  );
}

/** It has neither key if the kind of call is an obstacle. */
export function translateCall(source: Fields): Pick<ActionDefinition, "command" | "rest"> {
  source.ignore([...INERT.call, ...CONDITIONAL.call]);
  const type = source.setting("type");
  if (/^(ws|soap|web)/i.test(type)) source.refuse("type", "web service calls are not translated");
  else if (type === "") source.refuse("type", "a call has no type");
  else {
    const kind = source.word("type", KINDS);
    if (kind) return kind === "rest" ? { rest: translateRest(source) } : { command: translateCommand(source) };
  }
  source.ignore();
  return {};
}

function translateCommand(source: Fields): CommandDefinition {
  const script = source
    .template("txt")
    .replace(/\r\n?/g, "\n")
    .replace(/^\s*\n/, "")
    .trimEnd();
  reportSecretsIn(source, "txt", script);
  const pasted = namesIn(script).map((name) => `{{${name}}}`);
  if (pasted.length > 0) {
    source.note("txt", `${listWords(pasted, "and")} ${pasted.length === 1 ? "goes" : "go"} into a command unescaped`);
  }
  if (/^#!.*\bbash\b/.test(script)) return { script, shell: "bash" };
  const interpreter = /^#!(?!.*\bsh\b).+/.exec(script)?.[0];
  if (interpreter !== undefined) source.warn("txt", `the script runs in sh, in spite of "${interpreter}"`);
  else if (BASH_ONLY.test(script))
    source.warn("txt", "the script seems to need bash, but runs in sh", 'Add "shell: bash".');
  return script;
}
