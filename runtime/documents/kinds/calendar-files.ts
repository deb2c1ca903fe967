import { type CalendarDefinition, type HolidayFile, attachHolidayFiles, holidayFilesOf } from "../../calendar/index.js";
import { Refusal } from "../../definitions/index.js";
import { type Files, faultInPath } from "../files.js";
import type { FileOffer, FileUse } from "../kind.js";

export const calendarFiles: FileUse<CalendarDefinition> = {
  async choose({ holidays }, place, offer) {
    const chosen = new Map<string, string>();
    for (const file of holidayFilesOf(holidays)) {
      try {
        chosen.set(file.path, await textOf(file, offer));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const item = place.at("holidays").at(file.index);
        const isRegion = error.culprit !== undefined && error.culprit === file.country?.region;
        item.at(isRegion ? "region" : file.country ? "country" : "file").refuse(error);
      }
    }
    return Object.fromEntries([...chosen].sort(([a], [b]) => (a < b ? -1 : 1)));
  },

  attach: (definition, place, files) => ({
    ...definition,
    holidays: attachHolidayFiles(definition.holidays, files, place.at("holidays")),
  }),
};

async function textOf({ path, country }: HolidayFile, offer: FileOffer): Promise<string> {
  const within = (files: Files): string | undefined => (Object.hasOwn(files, path) ? files[path] : undefined);
  const fault = faultInPath(path, "calendar");
  if (fault) throw new Refusal(`the path "${path}" ${fault}`);
  const text = within(offer.given) ?? (country && (await offer.tableOf(country))) ?? within(offer.stored);
  if (text !== undefined) return text;
  if (country)
    throw new Refusal("a country's holidays need the package date-holidays, which is not installed", {
      fix: 'Install it beside Jobwright, on the host too: "npm install date-holidays@3", with -g if Jobwright is global.',
    });
  throw new Refusal(`the file "${path}" did not come with this calendar`, {
    fix: 'Apply it with "jobwright apply", or give its text under "files".',
  });
}
