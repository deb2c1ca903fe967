import type { Problem } from "../../runtime/definitions/index.js";

/** A stored job or connection that a change would harm. */
export interface Harm {
  readonly kind: string;
  readonly name: string;
  readonly reason: string;
}

/** What the host's dry run found. */
export interface Verdict {
  /** In the plug-in itself. */
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** They would no longer be valid, and so the host refuses the change. */
  readonly broken: readonly Harm[];
  /** They stay valid, but may no longer start. */
  readonly atRisk: readonly Harm[];
}

export function verdictOf(problems: readonly Problem[]): Verdict {
  const of = (severity: Problem["severity"]): Problem[] => problems.filter((each) => each.severity === severity);
  const own = (problem: Problem): boolean => harmOf(problem).length === 0;
  return {
    errors: of("error").filter(own),
    warnings: of("warning").filter(own),
    broken: of("error").flatMap(harmOf),
    atRisk: of("warning").flatMap(harmOf),
  };
}

/** A problem of a stored document gives that document in place of a file, and has no line. */
function harmOf({ file = "", line, message }: Problem): Harm[] {
  const [, kind, name] = /^(job|connection)\/(.+)$/s.exec(file) ?? [];
  if (kind === undefined || name === undefined || line !== undefined) return [];
  const subject = `the stored ${kind} "${name}"`;
  return [{ kind, name, reason: message.replace(`this apply would break ${subject}: `, "").replace(subject, "it") }];
}
