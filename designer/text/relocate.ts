// Moves an entry from one map to another, and loses no comment on the way.
import { assign } from "./assign.js";
import { commentsLost } from "./comments.js";
import { copyOf } from "./copy.js";
import { remove } from "./edits.js";
import { extentOf } from "./extent.js";
import { fits, incomingOf } from "./incoming.js";
import { type Splice, columnOf, deletion, insertion, spliced, startsLine } from "./lines.js";
import { type Parsed, nearestSite } from "./part.js";
import type { Path } from "./path.js";
import { reparse } from "./reparse.js";
import { valueAt } from "./value.js";
import { Verbatim } from "./written.js";

/** The map that it leaves empty goes as well, unless that has comments of its own. */
export function relocate(start: Parsed, from: Path, to: Path): Parsed {
  const yaml = copyOf(withoutCommentsAbove(start, from), from);
  if (yaml === undefined) return start;
  const source = from.slice(0, -1);
  const copied = assign(start, to, incomingOf(new Verbatim(yaml), to, start.json));
  const moved = remove(copied, source, from.at(-1) ?? "");
  const whole = withCommentsAbove(moved, to, commentsLost(start, moved));
  if (valueAt(whole.root.value, source)?.entries?.size !== 0) return whole;
  const tidied = remove(whole, source.slice(0, -1), source.at(-1) ?? "");
  return commentsLost(whole, tidied).length === 0 ? tidied : whole;
}

/** A copy would put them below the key. */
function withoutCommentsAbove(parsed: Parsed, path: Path): Parsed {
  const site = nearestSite(parsed, path);
  if (site.path.length < path.length) return parsed;
  return ifHarmless(parsed, deletion(extentOf(parsed.text, site).start, site.start));
}

/** Above the entry, or else above the nearest around it that starts a line. */
function withCommentsAbove(parsed: Parsed, path: Path, comments: readonly string[]): Parsed {
  let site = nearestSite(parsed, path);
  while (site.parent && !startsLine(parsed.text, site.start)) site = site.parent;
  const margin = " ".repeat(columnOf(parsed.text, site.start));
  return ifHarmless(parsed, insertion(site.start, comments.map((comment) => `${comment}\n${margin}`).join("")));
}

function ifHarmless(parsed: Parsed, splice: Splice): Parsed {
  const result = reparse(parsed, spliced(parsed.text, [splice]));
  return result && fits(result.root.value, parsed.root.value) ? result : parsed;
}
