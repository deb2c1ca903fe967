import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import { listOf, mapOf, textOf } from "../draft/data.js";
import { parametersOf } from "../names/index.js";
import type { Data, Path, YamlText } from "../text/index.js";

const REFERENCE = /\{\{([\p{L}\p{N}_-]+)(?=[\s|:}])/gu;

/** The names in all templates of `data`, in keys too. */
export function namesUsedIn(data: Data | undefined): string[] {
  if (typeof data === "string") return Array.from(data.matchAll(REFERENCE), ([, name = ""]) => name);
  return (isMap(data) ? Object.entries(data).flat() : listOf(data)).flatMap(namesUsedIn);
}

/** The parameters that the step at `path` uses, and that the steps before it would have kept. */
export function parametersNeeded(doc: YamlText, path: Path, withPre: boolean): string[] {
  if (path[0] === "pre") return [];
  const presetsOf = (action: Data | undefined): [string, Data][] => {
    const { rest, verify, capture, output, preRequest, abort } = mapOf(action);
    const name = textOf(mapOf(rest).preset);
    const subSteps = [verify, capture, output, preRequest, abort].filter((each) => each !== undefined);
    return [[name, doc.get(["presets", name]) ?? {}], ...subSteps.flatMap(presetsOf)];
  };
  const step = doc.get(path);
  // A step that is tried alone is run whatever its `if` says.
  const parts = Object.entries(mapOf(step)).flatMap(([key, part]) => (key === "if" ? [] : [part]));
  const used = [...parts, ...presetsOf(step).map(([, preset]) => preset)].flatMap(namesUsedIn);
  const pre = withPre ? [] : [doc.get(["pre"]) ?? {}];
  const steps = [...pre, ...listOf(doc.get(["steps"])).slice(0, path[1] as number | undefined)];
  const kept = parametersOf({ steps, presets: Object.fromEntries(steps.flatMap(presetsOf)) });
  return [...new Set(used)].filter((name) => kept.includes(name));
}

/** Those that some rule keeps as a secret, or that hold a login's token. */
export function secretsIn(data: Data | undefined): string[] {
  const { keep, auth } = mapOf(data);
  const secrets = Object.entries(mapOf(keep)).filter(([, kept]) => parseFlag(textOf(mapOf(kept).secret)));
  const below = (isMap(data) ? Object.values(data) : listOf(data)).flatMap(secretsIn);
  return [...secrets.map(([name]) => name), textOf(mapOf(auth).keep), ...below].filter(Boolean);
}
