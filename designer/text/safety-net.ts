// No edit is returned unless its text reads back as meant. If the smallest splice does not, wider ones are tried.
import { DEFAULT_LIMITS, Refusal, formatSize } from "../../runtime/definitions/index.js";
import { fitsButForAliases, leadsAliases } from "./anchors.js";
import { holdsComments } from "./extent.js";
import { type Incoming, fits } from "./incoming.js";
import { lineEnd, positionOf } from "./lines.js";
import { Misread, type Parsed, again, isBlockScalar, nearestSite, sitesIn } from "./part.js";
import { type Path, startsWith } from "./path.js";
import { Splicer } from "./splicer.js";
import { isWithinLimits, valueAt, withValueAt } from "./value.js";

export interface Edit {
  /** The value at `path`, which exists, is to become `result`. */
  readonly path: Path;
  readonly result: Incoming;
  /** The member that changes, if it is one. */
  readonly member?: string | number;
  readonly make: (splicer: Splicer) => void;
}

export function safely(parsed: Parsed, edit: Edit): Parsed {
  const meant = withValueAt(parsed.root.value, edit.path, edit.result);
  if (!isWithinLimits(meant)) {
    const { document, nesting } = DEFAULT_LIMITS;
    throw new Refusal(`this would take the file past its limit of ${formatSize(document)} or ${nesting} levels`);
  }
  const isFollowed = leadsAliases(parsed, edit.path, edit.result);
  const isMeant = (result: Parsed): boolean =>
    isFollowed
      ? isWithinLimits(result.root.value) && fitsButForAliases(result, meant, edit.path)
      : fits(result.root.value, meant);
  for (const { cautious, make } of attemptsAt(edit, meant, isFollowed)) {
    const splicer = new Splicer(parsed, cautious);
    try {
      make(splicer);
      if (isMeant(splicer.parsed)) return splicer.parsed;
    } catch (error) {
      if (!(error instanceof Misread)) throw error;
    }
  }
  const { line } = positionOf(parsed.text, nearestSite(parsed, edit.path).start);
  throw new Refusal(`line ${line} is written in a way that a form cannot change`, {
    fix: "Make this change in the YAML.",
  });
}

function* attemptsAt(
  { path, member, make }: Edit,
  meant: Incoming,
  isFollowed: boolean,
): Generator<{ cautious: boolean; make: Edit["make"] }> {
  const focus = member === undefined ? path : [...path, member];
  yield { cautious: false, make };
  // An anchor that goes, or moves, within the one that is followed.
  const inner = (alias: Path, anchor: Path): boolean => !startsWith(path, anchor) && tiedTo(focus)(alias, anchor);
  for (const picks of [...(isFollowed ? [inner] : []), tiedTo(focus), (): boolean => true]) {
    for (const cautious of [false, true]) {
      yield {
        cautious,
        make(splicer) {
          splicer.unalias(picks);
          if (cautious) quoteOpenBlocks(splicer, path);
          make(splicer);
        },
      };
    }
  }
  // For rare syntax, such as `[a: b]`: an ancestor is written anew, unless that would lose a comment.
  for (let length = path.length; length >= 0; length--) {
    const ancestor = path.slice(0, length);
    yield {
      cautious: true,
      make(splicer) {
        splicer.unalias(tiedTo(ancestor));
        const site = splicer.own(ancestor);
        if (holdsComments(splicer.parsed.text, site)) throw new Misread();
        splicer.replace(site, valueAt(meant, ancestor) ?? meant);
      },
    };
  }
}

/** The aliases that an edit of `path` could change, leave dangling or put before their anchor. */
function tiedTo(path: Path): (alias: Path, anchor: Path) => boolean {
  return (alias, anchor) => startsWith(alias, path) !== startsWith(anchor, path) || startsWith(path, anchor);
}

/** A `|+` block takes in the blank lines after it, so its text would change with its neighbours. */
function quoteOpenBlocks(splicer: Splicer, path: Path): void {
  const { text } = splicer.parsed;
  for (const site of sitesIn(nearestSite(splicer.parsed, path))) {
    if (isBlockScalar(site.part) && /^.\d?\+/.test(text.slice(site.from, lineEnd(text, site.from)))) {
      splicer.replace(again(splicer.parsed, site), site.part.value);
    }
  }
}
