import { type Limits, type Place, formatSize, valueLimit } from "../definitions/index.js";
import { measure } from "./tree.js";

/**
 * Reports a document that has too many values. A host compiles one on its event loop when a run first needs it, and
 * the most that are allowed by default take about a second.
 */
export function isTooFull(place: Place, limits: Limits): boolean {
  const most = Math.max(Math.floor(valueLimit(limits) / 8), 2 ** 16);
  if (measure(place.node).count <= most) return false;
  const limit = formatSize(limits.document);
  place.error(`this document has over ${most} keys and values, the most that the document limit of ${limit} allows`);
  return true;
}
