export interface Position {
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

/** One thing that is wrong with an input. A value that came from no file has no position. */
export interface Problem extends Partial<Position> {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** Its place in a request's JSON, query or headers, such as `with.report`. */
  readonly path?: string;
  /** What to do about it. */
  readonly fix?: string;
  /** The line as written, unless it may hold a secret. */
  readonly excerpt?: string;
  /** How many characters from `column` on are at fault. */
  readonly length?: number;
}

/** Input was refused, and nothing was run. */
export class InvalidInput extends Error {
  override readonly name = "InvalidInput";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map((problem) => formatProblem(problem)).join("\n"));
    this.problems = problems;
  }
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === "error");
}

/** In reading order, each once: a preset or an alias is checked for each of its uses. */
export function tidyProblems(problems: readonly Problem[]): Problem[] {
  const distinct = new Map(problems.map((p) => [`${p.file}:${p.line}:${p.column}:${p.message}`, p]));
  return [...distinct.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

export function formatPosition({ file, line, column }: Partial<Position>): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export type Paint = (role: Problem["severity"] | "dim", text: string) => string;

export function formatProblem(problem: Problem, paint: Paint = (_, text) => text): string {
  const { severity, message, fix, excerpt } = problem;
  const where = formatPosition(problem) || printable(problem.path ?? "");
  const lines = [`${where && `${where}: `}${paint(severity, severity)}: ${printable(message)}`];
  if (excerpt !== undefined) {
    const { text, indent, width } = frame(excerpt, (problem.column ?? 1) - 1, problem.length ?? 1);
    const gutter = String(problem.line).padStart(5);
    lines.push(
      `${paint("dim", `${gutter} |`)} ${printable(text)}`,
      `${paint("dim", `${" ".repeat(gutter.length)} |`)} ${" ".repeat(indent)}${paint(severity, "^".repeat(width))}`,
    );
  }
  if (fix !== undefined) lines.push(`  ${printable(fix)}`);
  return lines.join("\n");
}

/** The part of a long line that holds the fault: a JSON file can be one line of megabytes. */
function frame(line: string, offset: number, length: number): { text: string; indent: number; width: number } {
  const start = line.length > 160 ? Math.max(0, offset - 60) : 0;
  const text = line.slice(start, start + 160);
  const indent = offset - start;
  return { text, indent, width: Math.max(1, Math.min(length, text.length - indent)) };
}

/** One line, with no control character for a terminal to obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}
