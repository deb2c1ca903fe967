// Runs a program on one text. What is left to try is kept on the heap and not on the call stack, so no length of
// text can overflow it. The budget pays for all work, and for all that is kept.
import { Budget } from "./budget.js";
import { ASCII_SIZE, type CharacterSet } from "./character-set.js";
import { endRegister, entryRegister, startRegister, type Instruction, type Program } from "./program.js";

/** In place of a position: there is no match, or a register is not set. */
export const NOWHERE = -1;

// What is slower than an instruction, or holds memory, counts as several steps.
const STEPS_TO_REMEMBER = 4;
const STEPS_BEYOND_ASCII = 6;

type Direction = 1 | -1;

/** A way that is still open: go on with `next` at `at`, or at any position from there back to `last`. */
interface Choice {
  readonly next: Instruction;
  at: number;
  readonly last: number;
  readonly trailLength: number;
  readonly earlier: Choice | undefined;
}

export class Machine {
  readonly #text: string;
  readonly #program: Program;
  readonly #budget: Budget;
  readonly #registers: number[];
  /** Pairs of an earlier value and its register, to undo what a failed way did. */
  readonly #trail: number[] = [];

  constructor(program: Program, text: string) {
    this.#text = text;
    this.#program = program;
    this.#budget = new Budget(text.length);
    this.#registers = new Array<number>(program.registerCount).fill(NOWHERE);
  }

  /** Where a match that starts at `start` ends. */
  matchAt(start: number, end: number): number {
    return this.#run(this.#program.start, start, end, 1);
  }

  captured(group: number): string | undefined {
    const start = this.startOf(group);
    return start === NOWHERE ? undefined : this.#text.slice(start, this.#get(endRegister(group)));
  }

  startOf(group: number): number {
    return this.#get(startRegister(group));
  }

  #run(first: Instruction, at: number, end: number, direction: Direction): number {
    const trailLength = this.#trail.length;
    let choice: Choice | undefined;
    for (let instruction = first; instruction.kind !== "accept";) {
      this.#budget.spend(1);
      const from = at;
      at = this.#execute(instruction, from, end, direction);
      if (instruction.kind === "fork") choice = this.#choice(instruction.otherwise, at, at, choice);
      else if (instruction.kind === "run" && at !== from)
        choice = this.#choice(instruction.next, this.#beside(at, -direction), from, choice);

      if (at !== NOWHERE) {
        instruction = instruction.next;
      } else if (choice === undefined) {
        this.#undo(trailLength);
        return NOWHERE;
      } else {
        this.#undo(choice.trailLength);
        ({ next: instruction, at } = choice);
        if (at === choice.last) choice = choice.earlier;
        else choice.at = this.#beside(at, -direction);
      }
    }
    return at;
  }

  /** The position after an instruction. */
  #execute(instruction: Instruction, at: number, end: number, direction: Direction): number {
    switch (instruction.kind) {
      case "accept":
      case "fork":
        return at;
      case "character":
        return this.#take(instruction.set, at, end, direction);
      case "run":
        for (let next; (next = this.#take(instruction.set, at, end, direction)) !== NOWHERE; at = next)
          this.#budget.spend(1);
        return at;
      case "anchor":
        return instruction.holds(this.#text, at, end) ? at : NOWHERE;
      case "reference":
        return this.#takeAgain(instruction.group, instruction.ignoresCase, at, end, direction);
      case "mark":
        return this.#set(instruction.register, at);
      case "progress":
        return this.#get(instruction.register) === at ? NOWHERE : this.#set(instruction.register, at);
      case "capture":
        this.#set(startRegister(instruction.group), this.#get(entryRegister(instruction.group)));
        return this.#set(endRegister(instruction.group), at);
      case "atomic":
        return this.#runOnce(instruction.body, at, end, direction);
      case "look": {
        const reached = this.#runOnce(instruction.body, at, this.#text.length, instruction.isBehind ? -1 : 1);
        return (reached === NOWHERE) === instruction.isNegated ? at : NOWHERE;
      }
    }
  }

  /** Takes the first way through `body`. Its groups stay set, but its loops start afresh the next time. */
  #runOnce(body: Instruction, at: number, end: number, direction: Direction): number {
    const trailLength = this.#trail.length;
    const reached = this.#run(body, at, end, direction);
    if (this.#trail.length === trailLength) return reached;
    const groups = this.#registers.slice(0, this.#program.firstLoopRegister);
    this.#budget.spend(STEPS_TO_REMEMBER + groups.length);
    this.#undo(trailLength);
    groups.forEach((value, register) => this.#set(register, value));
    return reached;
  }

  #take(set: CharacterSet, at: number, end: number, direction: Direction): number {
    if (at === (direction > 0 ? end : 0)) return NOWHERE;
    const next = this.#beside(at, direction);
    const code = this.#text.codePointAt(Math.min(at, next)) ?? 0;
    if (code >= ASCII_SIZE) this.#budget.spend(STEPS_BEYOND_ASCII);
    return set.has(code) ? next : NOWHERE;
  }

  #takeAgain(group: number, ignoresCase: boolean, at: number, end: number, direction: Direction): number {
    const wanted = this.captured(group);
    if (wanted === undefined) return NOWHERE;
    const next = at + direction * wanted.length;
    if (next < 0 || next > end || splitsPair(this.#text, next)) return NOWHERE;
    this.#budget.spend(wanted.length + (ignoresCase ? STEPS_BEYOND_ASCII : 1));
    const found = this.#text.substring(at, next);
    return found === wanted || (ignoresCase && fold(found) === fold(wanted)) ? next : NOWHERE;
  }

  /** The position one character further. */
  #beside(at: number, direction: number): number {
    return splitsPair(this.#text, at + direction) ? at + 2 * direction : at + direction;
  }

  #choice(next: Instruction, at: number, last: number, earlier: Choice | undefined): Choice {
    this.#budget.spend(STEPS_TO_REMEMBER);
    return { next, at, last, trailLength: this.#trail.length, earlier };
  }

  #get(register: number): number {
    return this.#registers[register] ?? NOWHERE;
  }

  #set(register: number, value: number): number {
    if (this.#get(register) === value) return value;
    this.#budget.spend(1);
    this.#trail.push(this.#get(register), register);
    return (this.#registers[register] = value);
  }

  #undo(trailLength: number): void {
    const trail = this.#trail;
    while (trail.length > trailLength) this.#registers[trail.pop() ?? 0] = trail.pop() ?? NOWHERE;
  }
}

/** Whether `at` lies between the two halves of one character. */
function splitsPair(text: string, at: number): boolean {
  return at > 0 && at < text.length && (text.codePointAt(at - 1) ?? 0) > 0xffff;
}

function fold(text: string): string {
  return text.toLowerCase().toUpperCase();
}
