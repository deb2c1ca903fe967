import type { Draft } from "./draft.js";
import { extentOf, hasCommentsBetween, isLined } from "./extent.js";
import { placeByOrder } from "./key-order.js";
import { type Splice, columnOf, deletion, insertion, lineEnd, lineStart, pastComments, spliced } from "./lines.js";
import { adding, moving, removing } from "./member-splices.js";
import {
  Misread,
  type Parsed,
  type Spot,
  again,
  childAt,
  childNamed,
  childrenAt,
  mergedFrom,
  rootOf,
  spotsIn,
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
export class Editor {
  parsed: Parsed;
  readonly #style: Style;

  constructor(parsed: Parsed, cautious = false) {
    this.parsed = parsed;
    this.#style = styleOf(parsed, cautious);
  }

  /** The spot of a value that exists. What it has from an alias or a merge is written out on the way. */
  own(path: Path): Spot {
    const key = path.at(-1);
    if (key === undefined) return rootOf(this.parsed);
    const parent = this.open(path.slice(0, -1));
    const inherited = valueAt(parent.part.value, [key]);
    if (inherited && !childNamed(parent, key)) this.add(parent, String(key), inherited);
    const spot = childNamed(again(this.parsed, parent), key);
    if (!spot) throw new Misread();
    return spot;
  }

  /** As `own`, and the value is no alias itself. */
  open(path: Path): Spot {
    const spot = this.own(path);
    if (spot.part.alias !== undefined) this.replace(spot, spot.part.value);
    return again(this.parsed, spot);
  }

  replace(spot: Spot, draft: Draft): void {
    const isLost = draft.data === null && spot.part.key === undefined;
    const growth = draft.count > 1 ? (flowEntry(0, draft)?.length ?? 0) - (spot.end - spot.from) : 0;
    this.#makeRoom(spot.parent, draft, isLost, growth);
    this.#apply(replacing(this.parsed.text, again(this.parsed, spot), draft, this.#style));
  }

  /** A number as `key` is an index in a list. In a map, `otherwise` is the index for a key that no schema knows. */
  add(parent: Spot, key: string | number, draft: Draft, otherwise?: number): void {
    const { parts, flow } = parent.part;
    if (parts.length === 0 && !(flow && hasCommentsBetween(this.parsed.text, parent))) {
      this.replace(parent, typeof key === "number" ? listOf([draft]) : mapOf([[key, draft]]));
      return;
    }
    const present = typeof key === "number" ? [] : parts.map((part) => part.key ?? "");
    const index =
      typeof key === "number" ? key : (placeByOrder(parent.path, present, key) ?? otherwise ?? parts.length);
    if (flow) {
      const member = flowEntry(key, draft);
      this.#makeRoom(
        parent,
        draft,
        member === undefined || (typeof key === "number" && !!draft.entries),
        (member?.length ?? 0) + 2,
      );
    }
    this.#changeMembers(parent, (text, spot) => [
      adding(text, spot, Math.min(index, parts.length), key, draft, this.#style),
    ]);
  }

  remove(parent: Spot, index: number): void {
    this.#changeMembers(parent, (text, spot) => removing(text, spot, index));
  }

  move(parent: Spot, from: number, to: number): void {
    this.#changeMembers(parent, (text, spot) => moving(text, spot, from, to));
  }

  rename(spot: Spot, key: string): void {
    this.#apply([renaming(this.parsed.text, spot, key, this.#style)]);
  }

  /** New keys and scalars, with one reading of the text for all. */
  changeAll(changes: readonly { spot: Spot; key?: string; draft?: Draft }[]): void {
    const { text } = this.parsed;
    this.#apply(
      changes.flatMap(({ spot, key, draft }) => [
        ...(key === undefined ? [] : [renaming(text, spot, key, this.#style)]),
        ...(draft ? replacing(text, spot, draft, this.#style).filter(({ start, end }) => end > start) : []),
      ]),
    );
  }

  /** Gives a map, as its own, the entries that it has from `<<`. With `key`, only if that is among them. */
  unmerge(map: Spot, key?: string): Spot {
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
  #dropMerge(map: Spot, index: number): void {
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

  #findAlias(picks: (alias: Path, anchor: Path) => boolean): Spot | undefined {
    const anchors = new Map<string, Path>();
    return spotsIn(rootOf(this.parsed)).find(({ part: { anchor, alias }, path }) => {
      if (anchor !== undefined) anchors.set(anchor, path);
      return alias !== undefined && picks(path, anchors.get(alias) ?? []);
    });
  }

  /** Turns the brackets around `spot` into blocks, from the outside in, until `draft` sits well there. */
  #makeRoom(spot: Spot | undefined, draft: Draft, insists: boolean, growth: number): void {
    if (!spot?.part.flow || this.#style.json) return;
    this.#makeRoom(spot.parent, draft, insists, growth);
    const { text } = this.parsed;
    const brackets = again(this.parsed, spot);
    if (!brackets.parent || brackets.parent.part.flow || lineEnd(text, brackets.from) < brackets.end) return;
    const width = brackets.end - lineStart(text, brackets.from);
    const overflows = growth > 0 && width + growth > LONG_LINE && (width <= LONG_LINE || draft.count > 1);
    if (insists || overflows || needsBlock(draft)) this.#apply(unfolding(text, brackets, this.#style));
  }

  /** Lines between brackets can change places only while each ends in a comma. */
  #changeMembers(parent: Spot, change: (text: string, parent: Spot) => Splice[]): void {
    const now = (): Spot => again(this.parsed, parent);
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
