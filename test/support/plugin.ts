import { join } from "node:path";
import { InvalidInput, parsePlugin, runPlugin } from "../../runtime/index.js";
import { folder } from "./folder.js";

/** A plug-in whose text, from its third line on, is `body`. */
export const pluginText = (body) => `format: 1\nname: sample\n${body.replace(/^\n/, "")}\n`;

/** Really runs a plug-in, in a scratch folder that holds `files`. `steps` maps each step's name to its status. */
export async function run(body, { files, ...options } = {}) {
  const cwd = folder(files);
  const plugin = await parsePlugin(pluginText(body), { file: join(cwd, "plugin.yaml") });
  const result = await runPlugin(plugin, { cwd, ...options, env: { PATH: process.env.PATH, ...options.env } });
  return { ...result, cwd, steps: Object.fromEntries(result.steps.map(({ name, status }) => [name, status])) };
}

/** The errors and warnings of a plug-in, each as `line:column severity: message (fix)`. */
export async function problemsOf(body) {
  const problems = await parsePlugin(pluginText(body)).then((plugin) => plugin.warnings, problemsIn);
  return problems.map((p) => `${p.line}:${p.column} ${p.severity}: ${p.message}${p.fix ? ` (${p.fix})` : ""}`);
}

export function problemsIn(error) {
  if (error instanceof InvalidInput) return error.problems;
  throw error;
}
