// What calls look like in a draft, and what new ones start as.
import { isMap } from "../../runtime/definitions/index.js";
import { mapOf, textOf } from "../draft/data.js";
import type { Data, Path, Written, YamlText } from "../text/index.js";
import { type CallKind, callKindOf } from "./kind.js";

type Settings = Readonly<Record<string, Data | undefined>>;

export const BODY_KINDS = { json: "JSON", form: "Form", text: "Text", multipart: "Multipart", file: "File" };
export type BodyKind = keyof typeof BODY_KINDS;

export function bodyKindOf(rest: Data | undefined): BodyKind | undefined {
  return (Object.keys(BODY_KINDS) as BodyKind[]).find((kind) => mapOf(rest)[kind] !== undefined);
}

/** The preset that `rest` names. */
export function presetOf(rest: Data | undefined, doc: YamlText): Data | undefined {
  const { preset } = mapOf(rest);
  return typeof preset === "string" ? doc.get(["presets", preset]) : undefined;
}

export function isContentType(header: string): boolean {
  return header.toLowerCase() === "content-type";
}

/** What further calls to the same service need as well. The rest belongs to one call. */
const SHARED: Record<CallKind, readonly string[]> = {
  command: ["shell", "cwd", "env"],
  rest: ["preset", "url", "auth", "headers", "tls"],
  soap: ["wsdl", "endpoint", "service", "port", "auth", "headers", "tls"],
};

function sharedOf(kind: CallKind, call: Data | undefined): Settings {
  const shared = Object.entries(mapOf(call)).filter(([key]) => SHARED[kind].includes(key));
  return Object.fromEntries(
    shared.flatMap(([key, value]) => {
      if (key !== "headers") return [[key, value]];
      const headers = Object.entries(mapOf(value)).filter(([name]) => !isContentType(name));
      return headers.length > 0 ? [[key, Object.fromEntries(headers) as Data]] : [];
    }),
  );
}

/** An empty call. A request starts from the first preset. */
export function newCall(kind: CallKind, doc: YamlText): Written {
  if (kind === "command") return "";
  return kind === "rest" ? { preset: doc.keysAt(["presets"])[0] } : {};
}

/** An action that calls the same service as `parent`, in the same way. */
export function actionLike(parent: Data | undefined, doc: YamlText): Written {
  const kind = callKindOf(parent) ?? "rest";
  const shared = sharedOf(kind, mapOf(parent)[kind]);
  if (Object.keys(shared).length === 0) return { [kind]: newCall(kind, doc) };
  return { [kind]: kind === "command" ? { script: "", ...shared } : shared };
}

/** Moves what the request at `path` shares into a new preset, and uses that. The body's content type stays. */
export function saveAsPreset(before: YamlText, path: Path, name: string): YamlText {
  const rest = mapOf(before.get(path));
  const keys = Object.keys(sharedOf("rest", before.get(path))).filter((key) => key !== "preset");
  let doc = before.set(["presets", name], Object.fromEntries(keys.map((key) => [key, before.copy([...path, key])])));
  doc = doc.set([...path, "preset"], name);
  for (const key of keys) doc = doc.set([...path, key], undefined);
  const type = Object.keys(mapOf(rest.headers)).find(isContentType);
  if (type !== undefined && keys.includes("headers")) {
    doc = doc.set(["presets", name, "headers", type], undefined);
    doc = doc.set([...path, "headers", type], before.copy([...path, "headers", type]));
  }
  return doc;
}

/** One line that tells a call from its neighbours. Empty if nothing is filled in yet. */
export function summaryOf(action: Data | undefined, doc: YamlText): string {
  const kind = callKindOf(action);
  const call = kind && mapOf(action)[kind];
  const own = mapOf(call);
  if (kind === "command") return /^[ \t]*([^#\s].*)/m.exec(textOf(isMap(call) ? own.script : call))?.[1] ?? "";
  // The operation can be left out where the WSDL has only one.
  if (kind === "soap") return [own.operation, own.action, own.endpoint, own.wsdl].map(textOf).find(Boolean) ?? "";
  const preset = mapOf(presetOf(call, doc));
  const target = [own.path, own.url, preset.path, preset.url].map(textOf).find(Boolean);
  const method = textOf(own.method) || textOf(preset.method) || "GET";
  return target ? `${method.includes("{{") ? method : method.toUpperCase()} ${target}` : "";
}
