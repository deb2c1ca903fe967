// Reads the three ways to name a variable.
import type { Cursor } from "./cursor.js";
import type { Reference } from "./tree.js";

export type IsVariable = (name: string) => boolean;

const BRACED = /\$\{([^${}@%(),"\n]+)\}/y;
const DATE_PARAMETER = /@@DT[A-Za-z\d]*(?=(\w{0,100}))/y;
/** After the signs may come `@` or a scope: `\`, `\\` or `\\pool\`. */
const PERCENT = /%%@?((?:\\\\\w+\\|\\{1,2}|\$)?[A-Za-z_]\w*)(?=([\w-]{0,100}))/y;

export function readReference(cursor: Cursor, isVariable: IsVariable): Reference | undefined {
  return readBraced(cursor) ?? readDateParameter(cursor, isVariable) ?? readPercent(cursor, isVariable);
}

function readBraced(cursor: Cursor): Reference | undefined {
  const [source, name = ""] = cursor.take(BRACED) ?? [];
  return source === undefined ? undefined : { kind: "braced", name, source };
}

function readDateParameter(cursor: Cursor, isVariable: IsVariable): Reference | undefined {
  const [stem, following = ""] = cursor.take(DATE_PARAMETER) ?? [];
  if (stem === undefined) return undefined;
  const name = extendName(cursor, stem, following, "_", isVariable);
  return { kind: "date-parameter", name, source: name };
}

function readPercent(cursor: Cursor, isVariable: IsVariable): Reference | undefined {
  const start = cursor.at;
  const names: string[] = [];
  for (let match = cursor.take(PERCENT); match !== undefined; match = cursor.take(PERCENT)) {
    const [, stem = "", following = ""] = match;
    names.push(extendName(cursor, stem, following, "-", isVariable));
  }
  const [name, ...suffixes] = names;
  if (name === undefined) return undefined;
  cursor.skip(".");
  return { kind: "percent", name, suffixes, source: cursor.since(start) };
}

/**
 * The joiner in `@@DTday_final` or `%%DAY-1` may be part of the name or the text after it. Only the variables can
 * tell, and the longest name among them wins.
 */
function extendName(cursor: Cursor, stem: string, following: string, joiner: string, isVariable: IsVariable): string {
  const words = following.split(joiner);
  for (let count = words.length; count > 1; count--) {
    const extension = words.slice(0, count).join(joiner);
    if (isVariable(stem + extension) && cursor.skip(extension)) return stem + extension;
  }
  return stem;
}
