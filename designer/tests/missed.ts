import type { Path } from "../text/index.js";

/** Whether the last run of the tests did not reach the rule or the call at `path`. */
export function useIsMissed(_path: Path): boolean {
  return false;
}
