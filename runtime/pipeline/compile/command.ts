import type { CommandDefinition, Place } from "../../definitions/index.js";
import { bindScript, outline, plainText, unsafeSpots } from "../../expressions/index.js";
import type { BodyUse, CommandCall } from "../call.js";
import type { Fill } from "../plugin.js";
import type { JobScope } from "../scope.js";
import { compileCheckpoints } from "./checkpoints.js";
import type { Compiler } from "./compiler.js";

export function compileCommand(
  written: CommandDefinition,
  use: BodyUse,
  place: Place,
  compiler: Compiler,
): Fill<CommandCall> {
  const definition = typeof written === "string" ? { script: written } : written;
  const script = compiler.template(definition.script, place.at("script"));
  for (const spot of unsafeSpots(outline(script, compiler.pastes), definition.shell ?? "sh"))
    place.at("script").refuse(spot);
  const checkpointed = definition.checkpoints ? compileCheckpoints(script, definition.shell, place) : undefined;
  const cwd = compiler.optionalText(definition.cwd, place.at("cwd"));
  const timeout = compiler.duration(definition.timeout, place.at("timeout"));
  const variables = Object.entries(definition.env ?? {}).map(([name, text]) => {
    checkVariableName(name, place.at("env", name).key);
    return [name, compiler.text(text, place.at("env", name))] as const;
  });

  return (scope) => {
    const shell = definition.shell ?? (scope.job.windows ? "cmd" : "sh");
    const pieces = compiler.filled(script, scope);
    const toRun = checkpointed ? compiler.filled(checkpointed(shell), scope) : pieces;
    const bound = bindScript(toRun, shell);
    const { env, path } = exportsOf(scope);
    for (const [name, value] of variables) env[name] = value(scope);
    return {
      kind: "command",
      shell,
      script: bound.script,
      display: plainText(pieces),
      env: { ...env, ...bound.env },
      path,
      cwd: cwd(scope),
      timeout: timeout(scope),
      use,
    };
  };
}

export function checkVariableName(name: string, place: Place): void {
  if (/^[A-Za-z_]\w*$/.test(name)) return;
  place.error(`"${name}" cannot be the name of an environment variable`, { fix: "Use letters, digits and _." });
}

/** What attributes give to every command. An empty one gives nothing: an empty entry of PATH is the current folder. */
function exportsOf(scope: JobScope): { env: Record<string, string>; path: string[] } {
  const env: Record<string, string> = {};
  const path: string[] = [];
  for (const attribute of scope.job.plugin.attributes.values()) {
    const text = attribute.env !== undefined || attribute.addToPath ? scope.valueOf(attribute.name)?.text : undefined;
    if (text && attribute.env !== undefined) env[attribute.env] = text;
    if (text && attribute.addToPath) path.push(text);
  }
  return { env, path };
}
