import type { Place } from "../definitions/index.js";
import type { Template } from "../expressions/index.js";

/** What compiling a rule needs from the plug-in around it. */
export interface RuleContext {
  /** What there is to read. A step's `if` has no reply. */
  readonly reply: "command" | "http" | "none";
  /** Parses a template, and reports the names in it that nothing defines. */
  template(text: string, place: Place): Template;
}
