// The one place that loads the optional package date-holidays. Its data is under CC BY-SA, and is never bundled.
import type Holidays from "date-holidays";
import type { Country } from "../calendar/index.js";
import { Refusal, suggest } from "../definitions/index.js";

const DAY = 86_400_000;
const DUSK = DAY * 0.75;
const tables = new Map<string, string>();

/** The holidays of a country as a table, or undefined if the package is not installed. Throws a Refusal. */
export async function tableOfCountry(country: Country): Promise<string | undefined> {
  const Library = await load();
  if (!Library) return undefined;
  const key = JSON.stringify(country);
  if (!tables.has(key)) tables.set(key, tableOf(open(Library, country), country));
  return tables.get(key);
}

async function load(): Promise<typeof Holidays | undefined> {
  try {
    return (await import("date-holidays")).default;
  } catch (error) {
    if (/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

/** The package takes any code, and gives the holidays of what it recognises. */
function open(Library: typeof Holidays, { country, region }: Country): Holidays {
  const index = new Library();
  const codesOf = (places: object | undefined): string[] => Object.keys(places ?? {});
  if (!codesOf(index.getCountries()).includes(country)) {
    const fix = country === "UK" ? 'The United Kingdom is "GB".' : "Use its code from ISO 3166, such as US or DE.";
    throw new Refusal(`date-holidays has no country "${country}"`, { fix });
  }
  const regions = codesOf(index.getStates(country)).flatMap((state) => [
    { state },
    ...codesOf(index.getRegions(country, state)).map((within) => ({ state, region: within })),
  ]);
  const byCode = new Map(regions.map((each) => [Object.values(each).join("-").toUpperCase(), each]));
  if (region !== undefined && !byCode.has(region)) {
    const fix =
      byCode.size > 0 ? suggest(byCode.size > 30 ? region : "", byCode.keys()) : 'It has none: leave out "region".';
    throw new Refusal(`date-holidays has no region "${region}" in ${country}`, { fix, culprit: region });
  }
  return new Library({ country, ...byCode.get(region ?? "") }, { languages: ["en"], timezone: "UTC" });
}

/** A holiday counts for the days that it takes from midnight to dusk: so not for its eve, and a half day not at all. */
function tableOf(holidays: Holidays, { types, firstYear, lastYear }: Country): string {
  const rows = ["# From the package date-holidays, under CC BY-SA 4.0.", "from,to,name"];
  const format = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);
  for (let year = firstYear; year <= lastYear; year++) {
    for (const { type, start, end, name } of holidays.getHolidays(year)) {
      const [first, last] = [Math.ceil(start.getTime() / DAY), Math.floor((end.getTime() - DUSK) / DAY)];
      if (types.includes(type) && first <= last)
        rows.push(`${format(first)},${format(last)},"${name.replaceAll('"', '""')}"`);
    }
  }
  return `${rows.join("\n")}\n`;
}
