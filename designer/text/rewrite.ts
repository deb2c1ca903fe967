import { Refusal } from "../../runtime/definitions/index.js";
import { type Incoming, checkedKey, fits } from "./incoming.js";
import { type Parsed, type Site, rootOf, sitesIn } from "./part.js";
import type { Path } from "./path.js";
import { safely } from "./safety-net.js";
import { type Value, listOf, mapOf, scalarOf } from "./value.js";

/** Gives the new text of the key or the scalar at `path`. The path is that before any key is renamed. */
export type Rewriter = (text: string, path: Path, role: "key" | "value") => string;

/** Changes many keys and scalars at once. An anchored one changes where it is written, so its aliases stay. */
export function rewrite(parsed: Parsed, rewriter: Rewriter): Parsed {
  const result = rewritten(parsed.root.value, [], rewriter);
  if (fits(parsed.root.value, result)) return parsed;
  return safely(parsed, {
    path: [],
    result,
    make(splicer) {
      const changes = sitesIn(rootOf(splicer.parsed)).map((site) => {
        const { key, merges, alias, value } = site.part;
        const path = pathOf(site);
        const newKey = key === undefined || merges ? key : rewriter(key, path, "key");
        const incoming =
          alias === undefined && typeof value.data === "string" ? rewritten(value, path, rewriter) : value;
        return { site, key: newKey === key ? undefined : newKey, incoming: incoming === value ? undefined : incoming };
      });
      splicer.changeAll(changes);
    },
  });
}

/** What is written under `<<` counts as the map's own. */
function pathOf({ parent, part, index }: Site): Path {
  if (!parent) return [];
  return part.merges || (parent.part.merges && part.key === undefined)
    ? pathOf(parent)
    : [...pathOf(parent), part.key ?? index];
}

function rewritten(value: Value, path: Path, rewriter: Rewriter): Incoming {
  const { data, items, entries } = value;
  if (items) return listOf(items.map((item, index) => rewritten(item, [...path, index], rewriter)));
  if (!entries) {
    const text = typeof data === "string" ? rewriter(data, path, "value") : data;
    return text === data || typeof text !== "string" ? value : scalarOf(text, false);
  }
  const result = new Map<string, Incoming>();
  for (const [key, child] of entries) {
    const name = checkedKey(rewriter(key, [...path, key], "key"));
    if (result.has(name)) throw new Refusal(`${path.join(".") || "the file"} would have the key "${name}" twice`);
    result.set(name, rewritten(child, [...path, key], rewriter));
  }
  return mapOf(result);
}
