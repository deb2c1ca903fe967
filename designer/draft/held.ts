import type { Path } from "../text/index.js";
import type { Placed } from "./follow-text.js";

/** What was typed into a field but cannot go into the document yet, such as half of a JSON body. */
export interface Held extends Placed {
  readonly text: string;
  readonly message: string;
}

/** One text for each path. */
export function anchorOf(path: Path): string {
  return JSON.stringify(path);
}

/** Follows a change of the items of `parent`. `keyAfter` gives undefined for an item that is gone. */
export function followItems<Each extends Placed>(
  placed: readonly Each[],
  parent: Path,
  keyAfter: (key: Path[number]) => Path[number] | undefined,
): readonly Each[] {
  const followed = placed.flatMap((each) => {
    const key = each.at[parent.length];
    if (key === undefined || parent.some((part, index) => part !== each.at[index])) return [each];
    const after = keyAfter(key);
    if (after === key) return [each];
    return after === undefined ? [] : [{ ...each, at: each.at.with(parent.length, after) }];
  });
  return placed.every((each, index) => each === followed[index]) ? placed : followed;
}
