// An edit within an anchored value reaches its aliases, as it would in the text.
import { type Incoming, fits } from "./incoming.js";
import { type Parsed, type Part, type Site, nearestSite, rootOf, sitesIn } from "./part.js";
import type { Path } from "./path.js";
import { type Value, valueAt } from "./value.js";

/** Whether aliases are to follow when the value at `path` becomes `result`. */
export function leadsAliases(parsed: Parsed, path: Path, result: Value): boolean {
  const site = nearestSite(parsed, path);
  const { anchor, value } = site.part;
  // What stands for a text in one place cannot stand for a map there.
  const isReshaped = !value.entries !== !result.entries || !value.items !== !result.items;
  if (!isAnchored(site) || (anchor !== undefined && site.path.length === path.length && isReshaped)) return false;
  // Of two anchors with one name, the loss of one would pass its aliases to the other.
  const names = sitesIn(rootOf(parsed)).flatMap(({ part }) => part.anchor ?? []);
  return new Set(names).size === names.length;
}

function isAnchored({ part, parent }: Site): boolean {
  return part.anchor !== undefined || (parent !== undefined && isAnchored(parent));
}

/** As `fits`, but away from `path` an alias or a merge can give anything. */
export function fitsButForAliases({ root }: Parsed, meant: Incoming, path: Path): boolean {
  const edited = valueAt(meant, path);
  return !!edited && fits(valueAt(root.value, path), edited) && isWrittenAs(root, meant);
}

function isWrittenAs({ alias, form, parts, value }: Part, meant: Incoming | undefined): boolean {
  if (!meant) return false;
  if (alias !== undefined || fits(value, meant)) return true;
  if (form === "list")
    return parts.length === meant.items?.length && parts.every((item, at) => isWrittenAs(item, meant.items?.[at]));
  const own = parts.filter(({ merges }) => !merges);
  const isWhole = own.length < parts.length || own.length === meant.entries?.size;
  return form === "map" && isWhole && own.every((entry) => isWrittenAs(entry, meant.entries?.get(entry.key ?? "")));
}
