import { parseFlag } from "../../runtime/definitions/index.js";
import { API_ROOT } from "../../runtime/protocol/index.js";
import { mapOf, textOf } from "../draft/data.js";
import type { Data } from "../text/index.js";

export function needsConnection(plugin: Data | undefined): boolean {
  return Object.keys(mapOf(mapOf(plugin).connection)).length > 0;
}

/** A command for a POSIX shell that runs the plug-in. Capitals stand for what the user must fill in. */
export function runExample(origin: string, name: string, plugin: Data | undefined): string {
  const needed = Object.entries(mapOf(mapOf(plugin).attributes)).filter(([, attribute]) => {
    const { required, default: preset } = mapOf(attribute);
    return parseFlag(textOf(required)) && !preset;
  });
  const body = JSON.stringify({
    plugin: name,
    connection: needsConnection(plugin) ? "CONNECTION" : undefined,
    with: needed.length > 0 ? Object.fromEntries(needed.map(([key]) => [key, "VALUE"])) : undefined,
  });
  return [
    `curl '${origin}${API_ROOT}/runs?wait=30s'`,
    '-H "Authorization: Bearer $JOBWRIGHT_TOKEN"',
    "-H 'Content-Type: application/json'",
    `-d '${body.replaceAll("'", "'\\''")}'`,
  ].join(" \\\n  ");
}
