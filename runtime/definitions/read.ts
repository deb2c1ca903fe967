import { decodeFile, findMisreadUtf8 } from "./decode.js";
import { DEFAULT_LIMITS, type Limits, formatSize } from "./limits.js";
import { Place } from "./place.js";
import { hasErrors } from "./problem.js";
import { Refusal } from "./refusal.js";
import { Source } from "./source.js";
import { buildTree } from "./tree-builder.js";
import { parseYaml } from "./yaml-syntax.js";

export interface ReadOptions {
  /** The name that problems give. */
  readonly file: string;
  readonly limits?: Limits;
  /** The file holds secrets, so problems do not quote it. */
  readonly confidential?: boolean;
  /** For a part of a file: how many lines come before it. */
  readonly linesBefore?: number;
}

export function documentTooLarge(limit: number): Refusal {
  return new Refusal(`the file is larger than the document limit of ${formatSize(limit)}`);
}

/** The documents of a YAML or JSON file. There are none if it cannot be read, and `source.problems` says why. */
export function readDocuments(
  content: Uint8Array | string,
  { file, limits = DEFAULT_LIMITS, confidential, linesBefore }: ReadOptions,
): { source: Source; documents: Place[] } {
  let source = new Source(file, "");
  try {
    if (content.length > limits.document) throw documentTooLarge(limits.document);
    const text = decodeFile(content);
    if (text.includes("\0")) throw new Refusal("this is not a text file");
    source = new Source(file, text, confidential, linesBefore);
    reportMixedEncoding(content, source);
    const trees = parseYaml(source, limits).flatMap(
      ({ contents }) => (contents && buildTree(contents, source, limits)) ?? [],
    );
    const written = trees.filter((tree) => tree.value !== null);
    if (written.length === 0 && !hasErrors(source.problems)) throw new Refusal("the file is empty");
    return { source, documents: written.map((tree) => new Place(source, tree)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    source.problems.push({ severity: "error", file, message: error.message });
    return { source, documents: [] };
  }
}

/** As `readDocuments`, for a file that holds one `what`. */
export function readDocument(
  content: Uint8Array | string,
  what: string,
  options: ReadOptions,
): { source: Source; document?: Place } {
  const { source, documents } = readDocuments(content, options);
  documents[1]?.error(`a second document starts here, but the file must hold just one ${what}`);
  return { source, document: documents[0] };
}

/** A garbled title does little harm, but a garbled password can lock an account. */
export function reportMixedEncoding(content: Uint8Array | string, source: Source): void {
  const start = findMisreadUtf8(content, source.text);
  if (start < 0) return;
  const message = "this looks like UTF-8, but other bytes of the file are not, so it is read as Windows-1252";
  const severity = source.confidential ? "error" : "warning";
  source.problems.push(source.problem(severity, { start, end: start + 2 }, message, "Save the file as UTF-8."));
}
