// Keeps what lies beside the document with its step, rule or attribute when the whole text is replaced.
import { type Data, type Path, type YamlText, isSameItem, originsOf } from "../text/index.js";
import { listOf } from "./data.js";
import { ownKey } from "./own-key.js";

type Key = Path[number];

export interface Placed {
  readonly at: Path;
  /** The item that it was in has left the text. It can come back, as when a step is cut and pasted. */
  readonly awaits?: Data;
}

export const ADRIFT = "The part that you typed this in is no longer in the plug-in.";

/** Stands in `at` for the index of that item. */
const GONE = ownKey("gone");

export function followText<Each extends Placed>(
  placed: readonly Each[],
  before: YamlText,
  after: YamlText,
): readonly Each[] {
  const followed = placed.map((each) => follow(each, before, after));
  return followed.every((each, index) => each === placed[index]) ? placed : followed;
}

function follow<Each extends Placed>(placed: Each, before: YamlText, after: YamlText): Each {
  const at = [...placed.at];
  let { awaits } = placed;
  for (const [depth, key] of placed.at.entries()) {
    const [old, fresh] = [before.get(placed.at.slice(0, depth)), after.get(at.slice(0, depth))];
    if (old === fresh) break;
    if (key === GONE) {
      const index = returnOf(awaits ?? null, listOf(old), listOf(fresh));
      if (index >= 0) [at[depth], awaits] = [index, undefined];
      break;
    }
    const successor = successorOf(key, old, fresh);
    const item = typeof key === "number" ? listOf(old)[key] : undefined;
    if (successor === undefined && item !== undefined) {
      [at[depth], awaits] = [GONE, item];
      break;
    }
    at[depth] = successor ?? key;
  }
  return at.every((key, depth) => key === placed.at[depth]) ? placed : { ...placed, at, awaits };
}

function successorOf(key: Key, old: Data | undefined, fresh: Data | undefined): Key | undefined {
  const origins = originsOf(old, fresh);
  const [successor] = [...origins].find(([, origin]) => origin === key) ?? [];
  if (successor !== undefined || typeof key !== "number") return successor;
  // Typing in a short item leaves nothing to know it by but its place.
  const isRetyped = listOf(old).length === listOf(fresh).length && [...origins].every(([now, was]) => now === was);
  return isRetyped ? key : undefined;
}

function returnOf(awaited: Data, olds: readonly Data[], news: readonly Data[]): number {
  return news.findIndex((item) => isSameItem(awaited, item) && !olds.some((old) => isSameItem(old, item)));
}
