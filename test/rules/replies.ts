import { run } from "../support/plugin.js";
import { service } from "../support/service.js";

const listOf = (rules) => JSON.stringify([rules].flat());

/** Runs one step, "Ask", whose request gets `reply`. `rules` is one rule or several. */
export async function onReply(reply, rules, { top = "", ...options } = {}) {
  const { url } = await service(() => reply);
  return run(`${top}\nsteps: [{ name: Ask, rest: { url: "${url}" }, rules: ${listOf(rules)} }]`, options);
}

/** Runs one step, "Run", whose command prints `output` and ends with `exit`. */
export function onOutput(output, rules, { exit = 0, top = "", ...options } = {}) {
  const step = `{ name: Run, command: "cat output.txt; exit ${exit}", rules: ${listOf(rules)} }`;
  return run(`${top}\nsteps: [${step}]`, { files: { "output.txt": output }, ...options });
}

/** The lines that `print` added, if they start with "!". */
export const printed = ({ output }) => output.match(/^!.*/gm) ?? [];
