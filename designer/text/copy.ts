import { extentOf } from "./extent.js";
import { fits } from "./incoming.js";
import { columnOf, dedented, deletion, linesOf, spliced } from "./lines.js";
import { parse } from "./parse.js";
import { Misread, type Parsed, type Site, isBlockCollection, rootOf, sitesIn } from "./part.js";
import { type Path, startsWith } from "./path.js";
import { commentsIn, render } from "./render.js";
import { Splicer } from "./splicer.js";
import { styleOf } from "./style.js";
import { valueAt } from "./value.js";

/** The value at `path` as a document of its own, with its comments, and without anchors or aliases. */
export function copyOf(parsed: Parsed, path: Path): string | undefined {
  const value = valueAt(parsed.root.value, path);
  if (!value || value.data === null) return value && "";
  try {
    const splicer = new Splicer(parsed);
    splicer.open(path);
    splicer.unalias((alias) => startsWith(alias, path));
    const site = splicer.own(path);
    const copy = parse(sourceOf(splicer.parsed.text, site), parsed.json);
    if (copy && fits(copy.root.value, value)) return withoutAnchors(copy);
  } catch (error) {
    if (!(error instanceof Misread)) throw error;
  }
  const { head, body } = render(value, { path: [], column: 0, style: styleOf(parsed, true) });
  return `${[head, ...body].join("\n")}\n`;
}

function sourceOf(text: string, site: Site): string {
  const { part, parent, start, lead, from } = site;
  const extent = !parent ? { start, end: text.length } : parent.part.flow ? site : extentOf(text, site);
  const above = commentsIn(`${text.slice(extent.start, start)}\n${text.slice(lead, from)}`);
  const [first, ...rest] = linesOf(text.slice(from, extent.end));
  const margin = columnOf(text, isBlockCollection(part) || !parent ? from : start);
  return [...above, first, ...dedented(rest, margin)].join("\n") + (parent ? "\n" : "");
}

function withoutAnchors(copy: Parsed): string {
  const splices = sitesIn(rootOf(copy)).flatMap(({ part: { anchor }, lead }) => {
    if (anchor === undefined) return [];
    const at = copy.text.indexOf(`&${anchor}`, lead);
    const end = at + anchor.length + 1;
    return [copy.text[end] === " " ? deletion(at, end + 1) : deletion(at - Number(copy.text[at - 1] === " "), end)];
  });
  return spliced(copy.text, splices);
}
