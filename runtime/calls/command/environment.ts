import { Refusal } from "../../definitions/index.js";
import type { CommandCall } from "../../pipeline/index.js";
import type { Environment } from "../world.js";
import { STANDARD_PATH } from "./system.js";

export function commandEnvironment(
  inherited: Environment,
  { env, path }: Pick<CommandCall, "env" | "path">,
  platform: NodeJS.Platform,
): Record<string, string> {
  const onWindows = platform === "win32";
  const variables = new Map<string, [name: string, value: string]>();
  // To Windows, Path and PATH are one variable.
  const set = (name: string, value: string): unknown =>
    variables.set(onWindows ? name.toUpperCase() : name, [name, value]);

  for (const [name, value] of Object.entries(inherited)) if (value !== undefined) set(name, value);
  for (const [name, value] of Object.entries(env)) {
    if (!/^[^=\0]+$/.test(name)) throw new Refusal(`${JSON.stringify(name)} cannot name an environment variable`);
    set(name, value);
  }
  if (path.length > 0) {
    const [name, searched] = variables.get("PATH") ?? ["PATH", onWindows ? "" : STANDARD_PATH];
    // An empty entry would stand for the working folder.
    set(name, [searched, ...path].filter((entry) => entry !== "").join(onWindows ? ";" : ":"));
  }
  for (const [name, value] of variables.values()) {
    if (value.includes("\0")) throw new Refusal(`the environment variable ${name} holds a NUL character`);
  }
  return Object.fromEntries(variables.values());
}
