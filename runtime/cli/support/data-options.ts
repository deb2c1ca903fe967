import { resolve } from "node:path";

export interface DataOptions {
  readonly data?: string;
  readonly database?: string;
}

/** Where an installation lies, and its key. A variable that is empty counts as unset. */
export function whereOf({ data, database }: DataOptions): { folder: string; database?: string; secretKey?: string } {
  const { JOBWRIGHT_DATA, JOBWRIGHT_DATABASE, JOBWRIGHT_SECRET_KEY } = process.env;
  return {
    folder: resolve(data ?? (JOBWRIGHT_DATA || "jobwright-data")),
    database: database ?? (JOBWRIGHT_DATABASE || undefined),
    secretKey: JOBWRIGHT_SECRET_KEY || undefined,
  };
}
