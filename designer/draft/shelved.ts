import type { Placed } from "./follow-text.js";
import type { Held } from "./held.js";

/** A call, a body, a login or a setting that another kind has replaced, with all that was held or shelved within it. */
export interface Shelved extends Placed {
  /** The map that it was in, and then a key that no document has. */
  readonly at: Placed["at"];
  readonly yaml: string | undefined;
  /** The paths of both start at the value. */
  readonly held: readonly Held[];
  readonly shelved: readonly Shelved[];
}
