// A backup is gzip of JSON lines: a header; for each table a heading and its rows; an end mark that counts the rows.
// A row is a list in the order of its heading's columns. Whole numbers are written as text, so that none is rounded,
// and bytes as base64. Backups of every release must stay readable: a change of this layout takes a new `layout`.
import * as z from "zod";
import { Refusal } from "../../definitions/index.js";
import { damaged, foreign, linesOf } from "./lines.js";
import type { Table } from "./shape.js";

export const FORMAT = { format: "jobwright-backup", layout: 1 } as const;

const markSchema = z.object({ format: z.literal(FORMAT.format), layout: z.int() });
const headerSchema = z.object({
  /** Of the database. */
  version: z.int().min(1),
  takenAt: z.iso.datetime(),
  /** The fact by which the right key is recognised. The key cannot be made from it. */
  key: z.string().optional(),
});
export type BackupHeader = z.output<typeof headerSchema>;

const headingSchema = z.object({
  table: z.string(),
  columns: z.array(z.string()),
  /** The last number that its serial column gave. That row may be gone. */
  counter: z.string().regex(/^\d+$/).optional(),
});
export type Heading = z.output<typeof headingSchema>;

export type Cell = string | number | Buffer | null;
export type Entry = { readonly table: Table; readonly counter: string | undefined } | Cell[];

export function rowLine(cells: readonly Cell[]): string {
  return JSON.stringify(cells.map((cell) => (Buffer.isBuffer(cell) ? { base64: cell.toString("base64") } : cell)));
}

/** Throws a Refusal for any file but a backup. */
export async function readBackupHeader(file: string): Promise<BackupHeader> {
  for await (const [line = ""] of linesOf(file)) {
    const value = parse(line);
    const mark = markSchema.safeParse(value).data;
    if (!mark) break;
    if (mark.layout !== FORMAT.layout) throw tooNew(file);
    const header = headerSchema.safeParse(value).data;
    if (!header) throw damaged(file, "its header cannot be read");
    return header;
  }
  throw foreign(file);
}

export function tooNew(file: string): Refusal {
  return new Refusal(`${file} is a backup of a later Jobwright`, {
    fix: "Restore it with that version, or a later one.",
  });
}

/** What follows the header. Throws a Refusal unless that is each of `tables`, in any order, and then the end mark. */
export async function* entriesOf(file: string, tables: readonly Table[]): AsyncGenerator<Entry[]> {
  const awaited = new Map(tables.map((table) => [table.name, table]));
  let [number, rows, width, ended] = [0, 0, -1, false];
  const fault = (what: string): Refusal => damaged(file, `line ${number} ${what}`);

  function cellOf(value: unknown): Cell {
    if (value === null || typeof value === "string" || typeof value === "number") return value;
    const { base64 } = value as { base64?: unknown };
    if (typeof base64 !== "string") throw fault("has a value of no known kind");
    return Buffer.from(base64, "base64");
  }

  function entryOf(value: unknown): Entry | undefined {
    if (ended) throw fault("follows the end mark");
    if (Array.isArray(value)) {
      if (value.length !== width) throw fault("is no row of its table");
      rows++;
      return value.map(cellOf);
    }
    const end = z.object({ end: z.int() }).safeParse(value).data?.end;
    if (end !== undefined) {
      if (end !== rows) throw damaged(file, `it has ${rows} rows, but was written with ${end}`);
      ended = true;
      return undefined;
    }
    const heading = headingSchema.safeParse(value).data;
    if (!heading) throw fault("cannot be read");
    const table = awaited.get(heading.table);
    if (table?.columns.map(({ name }) => name).join() !== heading.columns.join()) {
      throw fault("starts a table that is not one of its version");
    }
    awaited.delete(table.name);
    width = table.columns.length;
    return { table, counter: heading.counter };
  }

  for await (const lines of linesOf(file)) {
    yield lines.map((line) => (++number === 1 ? undefined : entryOf(parse(line)))).filter((each) => each !== undefined);
  }
  if (!ended) throw damaged(file, "it is cut off");
  for (const name of awaited.keys()) throw damaged(file, `it lacks the table ${name}`);
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
