import { type Problem, formatProblem } from "../../definitions/index.js";

const CODES = { bold: 1, dim: 2, error: 31, ok: 32, warning: 33, accent: 36 };

export type Painter = (style: keyof typeof CODES, text: string) => string;

export function painterFor(stream: NodeJS.WriteStream): Painter {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const colours = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb");
  return (style, text) => (colours ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/** Gives a promise if the reader is behind. */
export function write(stream: NodeJS.WriteStream, text: string): Promise<void> | undefined {
  if (stream.destroyed || stream.write(text)) return undefined;
  // The callback of a write comes after those before it, and also when the reader has gone.
  return new Promise((resolve) => stream.write("", () => resolve()));
}

export function reportProblems(problems: readonly Problem[], stream: NodeJS.WriteStream = process.stderr): void {
  const paint = painterFor(stream);
  for (const problem of problems)
    stream.write(`${formatProblem(problem, paint)}\n${problem.excerpt === undefined ? "" : "\n"}`);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
