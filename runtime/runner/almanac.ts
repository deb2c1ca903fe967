import type { Almanac } from "../calendar/index.js";
import type { StoredRevision } from "../documents/index.js";

/** Of stored calendars and schedules. It loads their code only now, since `jobwright run` starts from this folder too. */
export async function openAlmanac(revisions: Iterable<StoredRevision>): Promise<Almanac> {
  return (await import("../documents/index.js")).storedAlmanac(revisions);
}
