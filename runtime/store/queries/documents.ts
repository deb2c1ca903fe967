import type { Generated } from "kysely";

export interface DocumentTables {
  revisions: { id: Generated<number>; kind: string; name: string };
}
