// What `{{` offers.
import type { Editor } from "../draft/editor.js";
import { type KnownName, faultInNewName, namesAt } from "../names/index.js";
import type { Data, Path } from "../text/index.js";

export interface Offer extends KnownName {
  /** Choosing it makes this attribute. */
  readonly isNew?: boolean;
}

export const KIND_LABELS = { connection: "Connection", job: "Job", parameter: "Parameter", run: "Run" };

/** The unfinished `{{name` before the caret. `end` takes in the rest of that name, and its closing braces. */
export function referenceAt(text: string, caret: number): { start: number; end: number; typed: string } | undefined {
  const start = text.lastIndexOf("{{", caret - 2);
  const typed = text.slice(start + 2, caret);
  if (start < 0 || caret < start + 2 || !/^[\p{L}\p{N}_.-]*$/u.test(typed)) return undefined;
  const rest = /^[\p{L}\p{N}_.-]*\}\}/u.exec(text.slice(caret))?.[0] ?? "";
  return { start, end: caret + rest.length, typed };
}

/** Names with a word that starts as typed come first, and then a new attribute. Looser matches are last. */
export function offersFor(plugin: Data | undefined, path: Path, typed: string): Offer[] {
  const wanted = typed.toLowerCase();
  const known = namesAt(plugin, path).filter(({ name, label = "" }) =>
    `${name}\n${label}`.toLowerCase().includes(wanted),
  );
  const canBeNew = faultInNewName(plugin, typed) === undefined;
  const fresh = canBeNew ? (["job", "connection"] as const).map((kind) => ({ name: typed, kind, isNew: true })) : [];
  const rank = ({ name, isNew }: Offer): number => {
    const words = name.split(/(?<=[._-])|(?<!\p{Lu})(?=\p{Lu})/u);
    const tails = words.map((_, index) => words.slice(index).join("").toLowerCase());
    const fits = isNew ? [] : [name === typed, tails[0] === wanted, ...tails.map((tail) => tail.startsWith(wanted))];
    if (fits.includes(true)) return Math.min(fits.indexOf(true), 3);
    return isNew ? 4 : name.toLowerCase().includes(wanted) ? 5 : 6;
  };
  return [...known, ...fresh].sort((a, b) => rank(a) - rank(b));
}

/** Makes the attribute, with a label from its name. One that sounds like a secret is a password. */
export function createAttribute({ root }: Editor, { name, kind }: Offer): void {
  const words = name.replace(/(?<=\p{Ll})\p{Lu}/gu, (capital) => ` ${capital.toLowerCase()}`).replace(/[_-]+/g, " ");
  const label = (words.charAt(0).toUpperCase() + words.slice(1)).replace(/\b(url|api)\b/gi, (short) =>
    short.toUpperCase(),
  );
  const isSecret = /(passw(or)?d|secret|token|api.?key)$/i.test(name);
  root.at(kind === "job" ? "attributes" : "connection", name).write({ label, type: isSecret ? "password" : undefined });
}
