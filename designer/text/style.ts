import { columnOf, indentationAt, startsLine } from "./lines.js";
import { type Parsed, childAt, childrenAt, isBlockCollection, rootOf } from "./part.js";

/** How a document is written, so that what is added looks like the rest. */
export interface Style {
  readonly json: boolean;
  /** One level of indentation in JSON. It is empty if all is on one line. */
  readonly jsonIndent: string;
  /** How far a map's keys, and a list's dashes, stand to the right of the key above them. */
  readonly mapIndent: number;
  readonly listIndent: number;
  /** Write only what no neighbouring line can change the meaning of: no `|` blocks and no blank lines. */
  readonly cautious: boolean;
}

export function styleOf(parsed: Parsed, cautious = false): Style {
  const { text, root } = parsed;
  const top = rootOf(parsed);
  const indentOf = (form: string): number | undefined => {
    const section = childrenAt(top).find(
      ({ part }) => root.form === "map" && part.form === form && isBlockCollection(part),
    );
    return section && columnOf(text, section.from) - columnOf(text, section.start);
  };
  const first = root.flow && root.parts.length > 0 ? childAt(top, 0).start : undefined;
  const mapIndent = indentOf("map") ?? (indentOf("list") || 2);
  return {
    json: parsed.json || (root.flow && first === undefined),
    jsonIndent: first === undefined ? "  " : startsLine(text, first) ? indentationAt(text, first) : "",
    mapIndent,
    listIndent: indentOf("list") ?? mapIndent,
    cautious,
  };
}
