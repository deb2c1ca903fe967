// A guess from the text of the rules. It decides only where a host runs them, never what comes of them.
import type { ActionDefinition } from "../../definitions/index.js";
import type { Selector } from "../../rules/index.js";
import type { Effort } from "../plugin.js";

/** Sizes that take some tens of milliseconds at worst. */
const LIGHT = { linear: 64 * 1024, xml: 16 * 1024, searching: 4 * 1024, backtracking: 128, nested: 0 };

/** A filter, a descent or an axis: each can multiply the work by the size of the document. */
const SEARCH = { json: /\?|\.\.|\[\(|\|\s*raw/g, xml: /\[(?!\d+\])|\/\/|::|\|\s*raw/g };
const PATTERN = /"(?:matches|regex|cdata)":("(?:[^"\\]|\\.)*")/g;
const BACKTRACKS = /\(\?[=!>]|\\[1-9k]|[*+?}]\+|\|\s*raw/;

export function effortOf(definition: ActionDefinition, selectors: readonly Selector[]): Effort {
  const patterns = selectors.length > 0 ? JSON.stringify(definition).matchAll(PATTERN) : [];
  const sizes = [
    ...selectors.map(lightFor),
    ...Array.from(patterns, ([, pattern = ""]) => (BACKTRACKS.test(pattern) ? LIGHT.backtracking : LIGHT.searching)),
  ];
  return {
    readsBody: selectors.some(({ kind }) => kind === "body" || kind === "line" || kind === "path"),
    readsParameters: selectors.some(({ kind }) => kind === "template"),
    lightUpTo: sizes.reduce((least, size) => Math.min(least, size), LIGHT.linear),
  };
}

function lightFor(selector: Selector): number {
  if (!("syntax" in selector)) return LIGHT.linear;
  const searches = selector.source.match(SEARCH[selector.syntax])?.length ?? 0;
  if (searches > 2) return LIGHT.nested;
  if (searches > 0) return LIGHT.searching;
  return selector.syntax === "xml" ? LIGHT.xml : LIGHT.linear;
}
