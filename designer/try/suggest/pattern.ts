import { escapeUnit } from "../../rules/evaluate.js";

/** A pattern that matches just `text`. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\p{Cc}/gu, escapeUnit);
}
