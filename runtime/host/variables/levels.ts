// Puts what came at run time among the levels of a run's documents.
import type { Level, Order } from "../../scheduler/index.js";
import { type RunVariableRow, SERVER_SCOPE } from "../../store/index.js";

export interface FolderRun {
  readonly id: string;
  readonly name: string;
}

/** The folder run whose variables a run reads and sets: the outermost, which can be the run itself. */
export function folderRunOf(
  id: string,
  folder: string | null | undefined,
  order: Order | undefined,
): FolderRun | undefined {
  return order?.within?.[0] ?? (typeof folder === "string" ? { id, name: folder } : undefined);
}

export function withOrder(levels: readonly Level[], order: Order | undefined): readonly Level[] {
  if (!order?.values && !order?.variables) return levels;
  const { cause, values = {}, variables = {} } = order;
  const kind = cause === "trigger" || cause === "action" ? cause : "submission";
  const own: Level[] = [
    { origin: { kind }, variables: values, arrived: true },
    { origin: { kind: "trigger" }, variables },
  ];
  return levels.toSpliced(
    levels.findLastIndex(({ origin: { kind } }) => kind === "queue" || kind === "account") + 1,
    0,
    ...own,
  );
}

export function withStored(
  levels: readonly Level[],
  rows: readonly RunVariableRow[],
  folderRun?: FolderRun,
): readonly Level[] {
  if (rows.length === 0) return levels;
  const all = [...levels];
  const add = (scope: string, folder: string, origin: Level["origin"]): void => {
    const variables = Object.fromEntries(rows.filter((row) => row.scope === scope).map((row) => [row.name, row.value]));
    const index = all.findIndex((level) => level.folder !== undefined && level.folder.length <= folder.length);
    all.splice(index < 0 ? all.length : index, 0, { origin, variables, folder, arrived: true });
  };
  if (folderRun) add(folderRun.id, folderRun.name, { kind: "folder-run", name: folderRun.name });
  add(SERVER_SCOPE, "", { kind: "server" });
  return all;
}

/** Marks the sets of variables that are disabled now, whichever of their revisions a run has. */
export function withDisabled(levels: readonly Level[], disabled: ReadonlySet<string>): readonly Level[] {
  if (disabled.size === 0) return levels;
  return levels.map((level) => {
    const { kind, name = "" } = level.origin;
    return kind === "variables" && disabled.has(`${kind}/${name}`) ? { ...level, disabled: true } : level;
  });
}
