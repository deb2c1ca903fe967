import type { Problem } from "../definitions/index.js";

export const MOST_PROBLEMS = 200;
const LONGEST_TEXT = 1000;

/** A report of bounded size, in which no warning takes the place of an error. */
export function boundedReport(problems: readonly Problem[]): Problem[] {
  const errors = problems.filter(({ severity }) => severity === "error");
  let room = MOST_PROBLEMS - errors.length;
  const kept = problems
    .filter(({ severity }) => severity === "error" || room-- > 0)
    .slice(0, MOST_PROBLEMS)
    .map(clip);
  if (kept.length === problems.length) return kept;
  const severity = errors.length > MOST_PROBLEMS ? "error" : "warning";
  return [...kept, { severity, message: `there are more problems than these ${MOST_PROBLEMS}` }];
}

/** A file can be one line of megabytes. */
function clip({ message, fix, excerpt, length, ...problem }: Problem): Problem {
  const short = (text: string): string => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
  const shows = excerpt !== undefined && (problem.column ?? 0) < LONGEST_TEXT;
  return {
    ...problem,
    message: short(message),
    ...(fix !== undefined && { fix: short(fix) }),
    ...(shows && { excerpt: short(excerpt), length }),
  };
}
