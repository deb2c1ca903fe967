import type { CharacterSet } from "./character-set.js";
import type { Node, Repeat, Tree } from "./tree.js";

export interface Program {
  readonly start: Instruction;
  /** The registers of groups come before those of loops. */
  readonly firstLoopRegister: number;
  readonly registerCount: number;
}

/** Each instruction either fails, or leads on to its `next`. */
export type Instruction =
  | { readonly kind: "accept" }
  | Fork
  | ({ readonly next: Instruction } & (
      | Extract<Node, { kind: "character" | "anchor" | "reference" }>
      /** As many characters of a set as there are, given back one by one. */
      | { readonly kind: "run"; readonly set: CharacterSet }
      /** Notes the position. `progress` fails if it has noted the same one before, which ends an empty loop. */
      | { readonly kind: "mark" | "progress"; readonly register: number }
      | { readonly kind: "capture"; readonly group: number }
      | { readonly kind: "atomic"; readonly body: Instruction }
      | { readonly kind: "look"; readonly isBehind: boolean; readonly isNegated: boolean; readonly body: Instruction }
    ));

/** Tries `next`, and `otherwise` if that fails. */
interface Fork {
  readonly kind: "fork";
  next: Instruction;
  otherwise: Instruction;
}

const ACCEPT: Instruction = { kind: "accept" };

// A group has three registers, so that a reference inside it still sees what it took the time before.
export const entryRegister = (group: number): number => 3 * (group - 1);
export const startRegister = (group: number): number => entryRegister(group) + 1;
export const endRegister = (group: number): number => entryRegister(group) + 2;

export function compile({ root, groupCount }: Tree): Program {
  const firstLoopRegister = entryRegister(groupCount + 1);
  let registerCount = firstLoopRegister;

  /** The instruction that matches `node` and then goes on to `next`. A look-behind reads from right to left. */
  function link(node: Node, next: Instruction, isBackward: boolean): Instruction {
    switch (node.kind) {
      case "character":
      case "anchor":
      case "reference":
        return { ...node, next };
      case "sequence":
        return (isBackward ? node.parts : node.parts.toReversed()).reduce(
          (rest, part) => link(part, rest, isBackward),
          next,
        );
      case "choice":
        return node.parts
          .map((part) => link(part, next, isBackward))
          .reduceRight((rest, first) => fork(first, rest, true));
      case "group": {
        const body = link(node.body, { kind: "capture", group: node.group, next }, isBackward);
        return { kind: "mark", register: entryRegister(node.group), next: body };
      }
      case "atomic":
        return { ...node, body: link(node.body, ACCEPT, isBackward), next };
      case "look":
        return { ...node, body: link(node.body, ACCEPT, node.isBehind), next };
      case "repeat":
        return repeat(node, next, isBackward);
    }
  }

  function repeat(node: Repeat, next: Instruction, isBackward: boolean): Instruction {
    const { body, max, isGreedy } = node;
    let { min } = node;
    let rest = next;
    if (max !== Infinity) {
      for (let count = min; count < max; count++) rest = fork(link(body, rest, isBackward), next, isGreedy);
    } else if (isGreedy && body.kind === "character") {
      rest = { kind: "run", set: body.set, next };
    } else {
      rest = onceOrMore(node, next, isBackward);
      if (min-- === 0) rest = fork(rest, next, isGreedy);
    }
    for (; min > 0; min--) rest = link(body, rest, isBackward);
    return rest;
  }

  function onceOrMore({ body, isGreedy }: Repeat, next: Instruction, isBackward: boolean): Instruction {
    // Like RE2, a loop passes neither of its ends twice at one position.
    const guarded = (rest: Instruction): Instruction =>
      takesText(body) ? rest : { kind: "progress", register: registerCount++, next: rest };
    const again = fork(next, next, isGreedy);
    const loop = guarded(link(body, guarded(again), isBackward));
    again[isGreedy ? "next" : "otherwise"] = loop;
    return loop;
  }

  const start = link(root, ACCEPT, false);
  return { start, firstLoopRegister, registerCount };
}

function fork(more: Instruction, less: Instruction, prefersMore: boolean): Fork {
  return { kind: "fork", next: prefersMore ? more : less, otherwise: prefersMore ? less : more };
}

/** Whether every match of `node` is at least a character long. */
function takesText(node: Node): boolean {
  switch (node.kind) {
    case "character":
      return true;
    case "anchor":
    case "look":
    case "reference":
      return false;
    case "sequence":
      return node.parts.some(takesText);
    case "choice":
      return node.parts.every(takesText);
    case "group":
    case "atomic":
      return takesText(node.body);
    case "repeat":
      return node.min > 0 && takesText(node.body);
  }
}
