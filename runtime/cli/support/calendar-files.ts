// The .ics and .csv files that go with a calendar.
import { resolve } from "node:path";
import { decodeHolidayFile, holidayPath, isHolidayFile } from "../../calendar/index.js";
import { type Limits, type Place, Refusal } from "../../definitions/index.js";
import { needsFiles, readWithin } from "./plugin-files.js";

/** The text of each, by its path from `folder`. What cannot be read is reported at the place that names it. */
export async function filesOfCalendars(
  documents: readonly Place[],
  folder: string,
  limits: Limits,
): Promise<ReadonlyMap<string, string>> {
  const texts = new Map<string, string>();
  const places = documents
    .flatMap(oneOrEach)
    .filter((document) => needsFiles(document, "calendar"))
    .flatMap((calendar) => oneOrEach(calendar.at("holidays")))
    .map((item) => item.at("file"));
  for (const place of places) {
    const written = place.node.value;
    if (typeof written !== "string" || !isHolidayFile(written)) continue;
    const path = holidayPath(written);
    try {
      const bytes = await readWithin(resolve(folder), resolve(folder, path), limits.document, "calendar");
      texts.set(path, decodeHolidayFile(path, bytes));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      place.error(`${path} cannot be read: ${error.message}`, { fix: error.fix });
    }
  }
  return texts;
}

function oneOrEach(place: Place): Place[] {
  return Array.isArray(place.node.value) ? place.items() : [place];
}
