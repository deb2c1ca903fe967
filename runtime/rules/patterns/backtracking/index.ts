import type { Engine, Match } from "../engine.js";
import { Machine, NOWHERE } from "./machine.js";
import { parse } from "./parse.js";
import { compile } from "./program.js";
import { starts } from "./starts.js";

/** Searches by trying one way after another, and refuses when a text needs more steps than its budget has. */
export function backtrackingEngine(tokens: readonly string[]): Engine {
  const tree = parse(tokens);
  const program = compile(tree);

  function find(text: string, end: number): Match | undefined {
    const machine = new Machine(program, text);
    for (const start of starts(tree, text, end)) {
      const reached = machine.matchAt(start, end);
      if (reached === NOWHERE) continue;
      const group = tree.groupCount > 0 ? machine.captured(1) : undefined;
      const extractAt = group === undefined ? start : machine.startOf(1);
      return { start, extract: group ?? text.slice(start, reached), extractAt };
    }
    return undefined;
  }

  return { anchorsEnd: tree.anchorsEnd, find, test: (text, end) => find(text, end) !== undefined };
}
