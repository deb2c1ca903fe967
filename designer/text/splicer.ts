import { extentOf, hasCommentsBetween, isLined } from "./extent.js";
import type { Incoming } from "./incoming.js";
import { placeByOrder } from "./key-order.js";
import { type Splice, columnOf, deletion, insertion, lineEnd, lineStart, pastComments, spliced } from "./lines.js";
import { adding, moving, removing } from "./member-splices.js";
import {
  Misread,
  type Parsed,
  type Site,
  again,
  childAt,
  childNamed,
  childrenAt,
  mergedFrom,
  rootOf,
  sitesIn,
} from "./part.js";
import type { Path } from "./path.js";
import { commentsIn, flowEntry, needsBlock } from "./render.js";
import { reparse } from "./reparse.js";
import { type Style, styleOf } from "./style.js";
import { renaming, replacing, unfolding } from "./value-splices.js";
import { listOf, mapOf, valueAt } from "./value.js";

/** Brackets become a block when a new member takes their line past this. */
const LONG_LINE = 120;

/** Makes one splice after another, and reads the text after each. It does not check that the result is the one meant. */
export class Splicer {
  parsed: Parsed;
  readonly #style: Style;

  constructor(parsed: Parsed, cautious = false) {
    this.parsed = parsed;
    this.#style = styleOf(parsed, cautious);
  }

  /** The site of a value that exists. What it has from an alias or a merge is written out on the way. */
  own(path: Path): Site {
    const key = path.at(-1);
    if (key === undefined) return rootOf(this.parsed);
    const parent = this.open(path.slice(0, -1));
    const inherited = valueAt(parent.part.value, [key]);
    if (inherited && !childNamed(parent, key)) this.add(parent, String(key), inherited);
    const site = childNamed(again(this.parsed, parent), key);
    if (!site) throw new Misread();
    return site;
  }

  /** As `own`, and the value is no alias itself. */
  open(path: Path): Site {
    const site = this.own(path);
    if (site.part.alias !== undefined) this.replace(site, site.part.value);
    return again(this.parsed, site);
  }

  replace(site: Site, incoming: Incoming): void {
    const isLost = incoming.data === null && site.part.key === undefined;
    const growth = incoming.count > 1 ? (flowEntry(0, incoming)?.length ?? 0) - (site.end - site.from) : 0;
    this.#makeRoom(site.parent, incoming, isLost, growth);
    this.#apply(replacing(this.parsed.text, again(this.parsed, site), incoming, this.#style));
  }

  /** A number as `key` is an index in a list. In a map, `otherwise` is the index for a key that no schema knows. */
  add(parent: Site, key: string | number, incoming: Incoming, otherwise?: number): void {
    const { parts, flow } = parent.part;
    if (parts.length === 0 && !(flow && hasCommentsBetween(this.parsed.text, parent))) {
      this.replace(parent, typeof key === "number" ? listOf([incoming]) : mapOf([[key, incoming]]));
      return;
    }
    const present = typeof key === "number" ? [] : parts.map((part) => part.key ?? "");
    const index =
      typeof key === "number" ? key : (placeByOrder(parent.path, present, key) ?? otherwise ?? parts.length);
    if (flow) {
      const member = flowEntry(key, incoming);
      this.#makeRoom(
        parent,
        incoming,
        member === undefined || (typeof key === "number" && !!incoming.entries),
        (member?.length ?? 0) + 2,
      );
    }
    this.#changeMembers(parent, (text, site) => [
      adding(text, site, Math.min(index, parts.length), key, incoming, this.#style),
    ]);
  }

  remove(parent: Site, index: number): void {
    this.#changeMembers(parent, (text, site) => removing(text, site, index));
  }

  move(parent: Site, from: number, to: number): void {
    this.#changeMembers(parent, (text, site) => moving(text, site, from, to));
  }

  rename(site: Site, key: string): void {
    this.#apply([renaming(this.parsed.text, site, key, this.#style)]);
  }

  /** New keys and scalars, with one reading of the text for all. */
  changeAll(changes: readonly { site: Site; key?: string; incoming?: Incoming }[]): void {
    const { text } = this.parsed;
    this.#apply(
      changes.flatMap(({ site, key, incoming }) => [
        ...(key === undefined ? [] : [renaming(text, site, key, this.#style)]),
        ...(incoming ? replacing(text, site, incoming, this.#style).filter(({ start, end }) => end > start) : []),
      ]),
    );
  }

  /** Gives a map, as its own, the entries that it has from `<<`. With `key`, only if that is among them. */
  unmerge(map: Site, key?: string): Site {
    const merges = childrenAt(map).filter(({ part }) => part.merges);
    const names = merges.flatMap(({ part }) => mergedFrom(part.value).map(([name]) => name));
    const [merge, ...others] = merges;
    if (!merge || (key !== undefined && !names.includes(key))) return map;
    const [first, ...rest] = [...(map.part.value.entries ?? [])].filter(([name]) => !childNamed(map, name));
    for (const { index } of others.toReversed()) this.#dropMerge(map, index);
    if (first) {
      // The first takes over the line of the merge, with its comments.
      this.rename(again(this.parsed, merge), first[0]);
      this.replace(again(this.parsed, merge), first[1]);
    } else {
      this.#dropMerge(map, merge.index);
    }
    for (const [offset, [name, value]] of rest.entries())
      this.add(again(this.parsed, map), name, value, merge.index + 1 + offset);
    return again(this.parsed, map);
  }

  /** Nobody asked for it to go, so its comments pass to a neighbour. */
  #dropMerge(map: Site, index: number): void {
    const { text } = this.parsed;
    const merge = childAt(again(this.parsed, map), index);
    const { start, end } = extentOf(text, merge);
    const comments = map.part.flow ? [] : commentsIn(`${text.slice(start, merge.from)}\n${text.slice(merge.end, end)}`);
    this.remove(map, index);
    const rest = again(this.parsed, map);
    const heir = childrenAt(rest).at(index) ?? childrenAt(rest).at(-1) ?? rest;
    const margin = " ".repeat(columnOf(this.parsed.text, heir.start));
    this.#apply([insertion(heir.start, comments.map((comment) => `${comment}\n${margin}`).join(""))]);
  }

  /** Writes out each alias that `picks`, given its own path and that of its anchor. */
  unalias(picks: (alias: Path, anchor: Path) => boolean): void {
    for (let alias = this.#findAlias(picks); alias; alias = this.#findAlias(picks)) {
      const merge = alias.part.merges
        ? alias
        : alias.parent?.part.merges && alias.part.key === undefined
          ? alias.parent
          : undefined;
      if (merge?.parent) this.unmerge(merge.parent);
      else this.replace(alias, alias.part.value);
    }
  }

  #findAlias(picks: (alias: Path, anchor: Path) => boolean): Site | undefined {
    const anchors = new Map<string, Path>();
    return sitesIn(rootOf(this.parsed)).find(({ part: { anchor, alias }, path }) => {
      if (anchor !== undefined) anchors.set(anchor, path);
      return alias !== undefined && picks(path, anchors.get(alias) ?? []);
    });
  }

  /** Turns the brackets around `site` into blocks, from the outside in, until `incoming` sits well there. */
  #makeRoom(site: Site | undefined, incoming: Incoming, insists: boolean, growth: number): void {
    if (!site?.part.flow || this.#style.json) return;
    this.#makeRoom(site.parent, incoming, insists, growth);
    const { text } = this.parsed;
    const brackets = again(this.parsed, site);
    if (!brackets.parent || brackets.parent.part.flow || lineEnd(text, brackets.from) < brackets.end) return;
    const width = brackets.end - lineStart(text, brackets.from);
    const overflows = growth > 0 && width + growth > LONG_LINE && (width <= LONG_LINE || incoming.count > 1);
    if (insists || overflows || needsBlock(incoming)) this.#apply(unfolding(text, brackets, this.#style));
  }

  /** Lines between brackets can change places only while each ends in a comma. */
  #changeMembers(parent: Site, change: (text: string, parent: Site) => Splice[]): void {
    const now = (): Site => again(this.parsed, parent);
    const lastEnd = (): number => childAt(now(), now().part.parts.length - 1).end;
    const nextAfterLast = (): number => pastComments(this.parsed.text, lastEnd());
    const lacksComma = now().part.flow && isLined(this.parsed.text, now()) && this.parsed.text[nextAfterLast()] !== ",";
    if (lacksComma) this.#apply([insertion(lastEnd(), ",")]);
    this.#apply(change(this.parsed.text, now()));
    if (lacksComma && now().part.parts.length > 0) this.#apply([deletion(nextAfterLast(), nextAfterLast() + 1)]);
  }

  #apply(splices: readonly Splice[]): void {
    const parsed = reparse(this.parsed, spliced(this.parsed.text, splices));
    if (!parsed) throw new Misread();
    this.parsed = parsed;
  }
}
