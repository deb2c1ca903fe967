import { Rejection } from "../rejection.js";
import type { Change, RunData } from "../runs/change.js";
import type { Records } from "../runs/records.js";

/** A change from outside a run's visit, which need not wake it. Gives undefined if the run has been pruned. */
export function remark(
  records: Records,
  id: string,
  decide: (run: RunData) => Change | undefined,
): Promise<RunData | undefined> {
  return records
    .use(id, async (record) => {
      await record.change(decide);
      return record;
    })
    .catch((error: unknown) => {
      if (error instanceof Rejection) return undefined;
      throw error;
    });
}
