import type { Incoming } from "./incoming.js";
import { doubleQuoted } from "./scalar.js";
import { childrenOf } from "./value.js";

/** `value` as a `json` body is sent. With no `indent`, it is one line. `margin` starts each line but the first. */
export function jsonOf(value: Incoming, indent: string, margin = ""): string {
  if (typeof value.data === "string" || value.data === null) return value.literal ?? doubleQuoted(value.data ?? "");
  const [open, close] = value.items ? ["[", "]"] : ["{", "}"];
  const members = childrenOf(value).map(
    ([key, child]) =>
      (typeof key === "string" ? `${doubleQuoted(key)}: ` : "") + jsonOf(child, indent, margin + indent),
  );
  if (members.length === 0 || indent === "") return open + members.join(", ") + close;
  return `${open}\n${margin}${indent}${members.join(`,\n${margin}${indent}`)}\n${margin}${close}`;
}
