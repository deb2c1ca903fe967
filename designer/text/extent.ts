// Which comments belong to an entry: those just above it at its column, the one on its last line, and those below it
// that are indented further. The comments at the top of a file belong to the file.
import type { Span } from "../../runtime/definitions/index.js";
import { beforeBlanks, columnOf, lineEnd, lineStart, linesOf, pastBlanks, startsLine } from "./lines.js";
import { type Site, childAt, childrenAt, isBlockScalar, isCollection, sitesIn } from "./part.js";
import { commentsIn } from "./render.js";

/** From the first `#` above an entry that has lines of its own to the end of its last line. */
export function extentOf(text: string, site: Site): Span {
  return { start: startOf(text, site), end: endOf(text, site) };
}

function endOf(text: string, site: Site): number {
  const column = columnOf(text, site.start);
  let end = lineEnd(text, site.end);
  for (
    let next = pastBlanks(text, end);
    text[next] === "#" && columnOf(text, next) > column;
    next = pastBlanks(text, end)
  ) {
    end = lineEnd(text, next);
  }
  return end;
}

function startOf(text: string, { parent, index, start }: Site): number {
  if (!parent || (index === 0 && !parent.parent)) return start;
  const floor = index > 0 ? endOf(text, childAt(parent, index - 1)) : parent.part.flow ? parent.from : parent.lead;
  const column = columnOf(text, start);
  for (let top = start; ;) {
    const end = beforeBlanks(text, top);
    const mark = lineStart(text, end) + column;
    const isAdjacent = linesOf(text.slice(end, top)).length === 2;
    const isAlone = /^[ -]*$/.test(text.slice(mark - column, mark));
    if (!isAdjacent || !isAlone || mark < floor || mark >= end || text[mark] !== "#") return top;
    top = mark;
  }
}

/** The stretches between the brackets and the members of a flow map or list. */
function gapsOf(text: string, site: Site): string[] {
  const children = childrenAt(site);
  return [...children, { start: site.end }].map(({ start }, index) =>
    text.slice(children[index - 1]?.end ?? site.from, start),
  );
}

export function hasCommentsBetween(text: string, site: Site): boolean {
  return gapsOf(text, site).some((gap) => gap.includes("#"));
}

export function holdsComments(text: string, site: Site): boolean {
  return sitesIn(site).some((each) => {
    if (each !== site && commentsIn(text.slice(each.start + each.part.keyEnd, each.from)).length > 0) return true;
    if (isBlockScalar(each.part)) return text.slice(each.from, lineEnd(text, each.from)).includes("#");
    return isCollection(each.part) && hasCommentsBetween(text, each);
  });
}

/** Whether the members of a map or list are moved as whole lines: in a block, and where comments stand among them. */
export function isLined(text: string, site: Site): boolean {
  if (!site.part.flow) return true;
  const edges = [...childrenAt(site).map(({ start }) => start), site.end - 1];
  return edges.length > 1 && hasCommentsBetween(text, site) && edges.every((edge) => startsLine(text, edge));
}
