import { InvalidInput } from "../../definitions/index.js";
import { Secrets } from "../../expressions/index.js";

/** The result of `action`. A problem can quote a value, as one that is no option, so `hidden` is masked in each. */
export function masking<T>(hidden: readonly string[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw masked(hidden, error);
  }
}

/** The error, with `hidden` masked in its problems. */
export function masked(hidden: readonly string[], error: unknown): unknown {
  if (!(error instanceof InvalidInput) || hidden.length === 0) return error;
  const secrets = new Secrets();
  for (const secret of hidden) secrets.add(secret);
  return new InvalidInput(
    error.problems.map((problem) =>
      secrets.foundIn(`${problem.message}\n${problem.fix ?? ""}`)
        ? { ...problem, message: secrets.mask(problem.message), fix: undefined }
        : problem,
    ),
  );
}
