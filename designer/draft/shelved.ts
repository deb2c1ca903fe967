import type { Path, Written, YamlText } from "../text/index.js";
import { listOf } from "./data.js";
import { type Held, followItems } from "./held.js";

/** A call, a body or a login that another kind has replaced, with all that was held or shelved within it. */
export interface Shelved {
  /** The map that it was in, and then a key that no document has. */
  readonly at: Path;
  readonly value: Written | undefined;
  /** The paths of both start at the value. */
  readonly held: readonly Held[];
  readonly shelved: readonly Shelved[];
}

const STEP_LISTS = [["steps"], ["connectionTest", "steps"]];

/** A new text does not say where its steps came from, but one that is unchanged has kept its identity. */
export function followText(shelved: readonly Shelved[], before: YamlText, after: YamlText): readonly Shelved[] {
  return STEP_LISTS.reduce((followed, list) => {
    const [olds, news] = [listOf(before.get(list)), listOf(after.get(list))];
    return followItems(followed, list, (key) => {
      const index = Number(key);
      const [old = null, successor = null] = [olds[index], news[index]];
      if (old === successor) return index;
      if (news.includes(old)) return news.indexOf(old);
      return olds.length === news.length && !olds.includes(successor) ? index : undefined;
    });
  }, shelved);
}
