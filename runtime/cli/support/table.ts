// Shows what a host sent. Every text passes through `printable`, so none can steer the terminal.
import { printable } from "../../definitions/index.js";
import { type Painter, painterFor, write } from "./terminal.js";

export type Style = Parameters<Painter>[0];
export type Cell = string | readonly [Style, string];

const GAP = "  ";
const SHORTEST_CUT = 20;

/** Aligned lines. In a terminal, `cut` shortens the last column to fit. */
export function tabulate(rows: readonly (readonly Cell[])[], { indent = "", cut = false } = {}): string {
  const paint = painterFor(process.stdout);
  const texts = rows.map((row) => row.map((cell) => printable(typeof cell === "string" ? cell : cell[1])));
  const widths: number[] = [];
  for (const row of texts) row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  const used = widths.slice(0, -1).reduce((sum, width) => sum + width + GAP.length, indent.length);
  const room = cut && process.stdout.isTTY && process.stdout.columns ? process.stdout.columns - used : Infinity;
  const lines = texts.map((row, index) =>
    row.map((text, column) => {
      const cell = rows[index]?.[column] ?? "";
      const shown = column === widths.length - 1 ? shorten(text, Math.max(room, SHORTEST_CUT)) : text;
      const padding = " ".repeat((widths[column] ?? 0) - text.length);
      return (typeof cell === "string" || shown === "" ? shown : paint(cell[0], shown)) + padding;
    }),
  );
  return lines.map((cells) => `${(indent + cells.join(GAP)).trimEnd()}\n`).join("");
}

function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

export interface Listing<Item> {
  /** Said on standard error if there are no items. */
  readonly none: string;
  readonly columns: Readonly<Record<string, (item: Item) => Cell>>;
}

export async function printList<Item>(
  source: AsyncIterable<Item> | Iterable<Item>,
  { none, columns }: Listing<Item>,
  { json }: { readonly json?: boolean },
): Promise<void> {
  const items: Item[] = [];
  for await (const item of source) items.push(item);
  if (json) return printJson(items);
  if (items.length === 0) return write(process.stderr, `${none}\n`);
  const head = Object.keys(columns).map((title): Cell => ["bold", title.toUpperCase()]);
  const rows = items.map((item) => Object.values(columns).map((cellOf) => cellOf(item)));
  return write(process.stdout, tabulate([head, ...rows], { cut: true }));
}

export async function printJson(value: unknown): Promise<void> {
  await write(process.stdout, `${printableJson(value, 2)}\n`);
}

export function printableJson(value: unknown, indent?: number): string {
  // JSON escapes only the first 32 of the control characters.
  const escape = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f]/g, escape);
}

export async function printLine(text: string): Promise<void> {
  await write(process.stdout, `${printable(text)}\n`);
}

/** A text that keeps its line ends and tabs, and no other control character. */
export function printableLines(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, " ");
}

/** On this machine's clock, to the second. */
export function localTime(instant: string): string {
  const date = new Date(instant);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return Number.isNaN(shifted.getTime()) ? instant : shifted.toISOString().slice(0, 19).replace("T", " ");
}
