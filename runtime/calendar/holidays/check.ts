import { type Place, listWords, toList } from "../../definitions/index.js";
import { checkDay, parseDay } from "../day.js";
import { type HolidayItem, type HolidaysValue, itemsOf } from "./schema.js";
import { parseDayOfMonth, parseMonth } from "./yearly.js";

type ItemKey = keyof HolidayItem;

const OF_RULES = ["name", "offset", "observed", "firstYear", "lastYear", "except"] as const;

/** The ways to write an item: the keys that each needs, and those that it may have. */
const FORMS: readonly { needs: readonly ItemKey[]; may: readonly ItemKey[] }[] = [
  { needs: ["date"], may: ["name"] },
  { needs: ["from", "to"], may: ["name", "except"] },
  { needs: ["month", "day"], may: OF_RULES },
  { needs: ["easter"], may: OF_RULES },
  { needs: ["country"], may: ["region", "types", "firstYear", "lastYear", "except"] },
  { needs: ["file"], may: ["name", "order", "column", "except"] },
];

/** All that needs no file. `place` is that of the list. */
export function checkHolidays(value: HolidaysValue | undefined, place: Place): void {
  itemsOf(value).forEach((item, index) => {
    const at = place.at(index);
    if (hasOneForm(item, at)) checkItem(item, at);
  });
}

function hasOneForm(item: HolidayItem, place: Place): boolean {
  const keys = Object.keys(item).filter((key) => key !== "entries") as ItemKey[];
  const form = FORMS.find(({ needs }) => needs.some((key) => keys.includes(key)));
  if (!form) {
    const ways = FORMS.map(({ needs }) => needs.map((key) => `"${key}"`).join(" with "));
    place.lacks("this holiday does not say when it is", { fix: `Give it ${listWords(ways, "or")}.` });
    return false;
  }
  const lead = form.needs.find((key) => keys.includes(key));
  const missing = form.needs.filter((key) => !keys.includes(key));
  const strangers = keys.filter((key) => !form.needs.includes(key) && !form.may.includes(key));
  for (const key of missing) place.lacks(`a holiday with "${lead}" needs "${key}"`);
  for (const key of strangers) place.at(key).key.error(`"${key}" does not go with "${lead}"`);
  return missing.length + strangers.length === 0;
}

function checkItem(item: HolidayItem, place: Place): void {
  const { from = "", to = "", month, day = "", offset = 0, firstYear = 0, lastYear = Infinity, file, country } = item;
  for (const key of ["date", "from", "to"] as const) if (item[key] !== undefined) checkDate(item[key], place.at(key));
  if ((parseDay(to) ?? Infinity) < (parseDay(from) ?? -Infinity))
    place.at("to").error("this range ends before it begins");
  if (lastYear < firstYear) place.at("lastYear").error('"lastYear" comes before "firstYear"');
  if (offset > 180) place.at("offset").error('"offset" must be 180 or less');
  const number = month === undefined ? undefined : place.at("month").attempt(() => parseMonth(month));
  if (number) place.at("day").attempt(() => parseDayOfMonth(day, number));
  if (country !== undefined && !/^[a-z]{2}$/i.test(country))
    place.at("country").error(`"${country}" is not the code of a country`, {
      fix: 'Write two letters, such as US or DE. A state goes under "region".',
    });
  if (item.region !== undefined && !/^[a-z\d]+(?:-[a-z\d]+)*$/i.test(item.region))
    place.at("region").error(`"${item.region}" is not the code of a region`, { fix: "Write it like NY or BY." });
  if (file !== undefined) checkFile(file, item, place);
  toList(item.except).forEach((each, index) => {
    if (isDate(each) || (file ?? country) === undefined) checkDay(each, place.at("except", index));
  });
}

function checkDate(text: string, place: Place): void {
  if (!/^\d\d?[/.-]\d\d?\.?$/.test(text)) return checkDay(text, place);
  place.error(`the date ${text} has no year`, { fix: "For each year, write it like { month: dec, day: 25 }." });
}

function checkFile(file: string, item: HolidayItem, place: Place): void {
  if (!isHolidayFile(file)) {
    const fix = /\.(xls\w?|ods|numbers)$/i.test(file) ? "Save the sheet as CSV." : undefined;
    place.at("file").error(`"${file}" is neither an .ics nor a .csv file`, { fix });
  } else if (/\.ics$/i.test(file)) {
    for (const key of ["order", "column"] as const)
      if (item[key] !== undefined) place.at(key).key.error(`"${key}" is only for a .csv file`);
  }
}

export function isHolidayFile(path: string): boolean {
  return /\.(ics|csv|tsv|txt)$/i.test(path);
}

/** Whether an item of `except` was meant as a date, and not as a name. */
export function isDate(text: string): boolean {
  return /^[\d\s./-]+$/.test(text);
}
