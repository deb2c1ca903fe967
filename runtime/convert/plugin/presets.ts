// Moves what REST calls have in common into presets.
import { type PluginDefinition, type RestDefinition, isMap } from "../../definitions/index.js";
import { claim, compact, same } from "./data.js";

interface Caller {
  rest: RestDefinition;
}

type Headers = Record<string, string>;

const SHAREABLE = ["url", "method", "cookie", "auth", "timeout"] as const;

/** Calls with the same URL and login share a preset. The calls in `plugin` are changed to use it. */
export function factorPresets(plugin: PluginDefinition): PluginDefinition {
  const callers = callersIn(plugin);
  const groups = new Map<string, Caller[]>();
  for (const caller of callers) {
    const key = JSON.stringify([caller.rest.url, caller.rest.auth]);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(caller);
  }
  const shared = [...groups.values()]
    .filter((group) => group.length > 1)
    .map((group) => ({ group, preset: commonPart(group.map(({ rest }) => rest)) }));

  const taken = new Set<string>();
  const presets = new Map<string, RestDefinition>();
  for (const { group, preset } of shared) {
    const hasSibling = shared.some((other) => other.preset !== preset && hostOf(other.preset) === hostOf(preset));
    const name = claim(hostOf(preset) + (hasSibling ? loginOf(preset) : ""), taken, "-");
    presets.set(name, preset);
    for (const caller of group) caller.rest = { preset: name, ...ownPart(caller.rest, preset) };
  }
  for (const { rest } of callers) dropImpliedType(rest, presets.get(rest.preset ?? ""));
  return presets.size === 0 ? plugin : { ...plugin, presets: Object.fromEntries(presets) };
}

function callersIn({ attributes = {}, connectionTest, pre, steps, post }: PluginDefinition): Caller[] {
  const all = [...(connectionTest?.steps ?? []), ...steps];
  const actions = [
    ...[pre, post, connectionTest],
    ...all.flatMap((step) => [step, step.verify, step.capture, step.output, step.abort]),
    ...Object.values(attributes).map(({ load }) => load),
  ];
  return actions.filter((action): action is Caller => isMap(action?.rest));
}

function commonPart(calls: readonly RestDefinition[]): RestDefinition {
  const [first = {}] = calls;
  const shared = SHAREABLE.filter((key) => calls.every((call) => same(call[key], first[key])));
  // A call can replace a preset's header, but not take it away.
  const headers = Object.keys(first.headers ?? {}).flatMap((name): [string, string][] => {
    const values = calls.map((call) => call.headers?.[name]);
    const usual = values.find((value) => values.filter((other) => other === value).length > calls.length / 2);
    return usual === undefined || values.includes(undefined) ? [] : [[name, usual]];
  });
  return compact({
    ...Object.fromEntries(shared.map((key) => [key, first[key]])),
    headers: Object.fromEntries(headers),
  });
}

function ownPart(call: RestDefinition, preset: RestDefinition): RestDefinition {
  const entries = Object.entries(call).flatMap(([key, value]): [string, unknown][] => {
    if (key !== "headers") return key in preset ? [] : [[key, value]];
    const own = Object.entries(value as Headers).filter(([name, text]) => preset.headers?.[name] !== text);
    return own.length === 0 ? [] : [[key, Object.fromEntries(own)]];
  });
  return Object.fromEntries(entries);
}

function dropImpliedType(call: RestDefinition, preset: RestDefinition | undefined): void {
  const { "Content-Type": type, ...others } = call.headers ?? {};
  if (call.json === undefined || type !== "application/json" || preset?.headers?.["Content-Type"] !== undefined) return;
  if (Object.keys(others).length > 0) call.headers = others;
  else delete call.headers;
}

function hostOf({ url = "" }: RestDefinition): string {
  return /^https?:\/\/(?:www\.)?([a-z][a-z\d-]*)\./i.exec(url)?.[1]?.toLowerCase() ?? "api";
}

function loginOf({ auth }: RestDefinition): string {
  if (auth?.type === "aws") return auth.accessKey === undefined ? "-role" : "-keys";
  return auth ? `-${auth.type}` : "";
}
