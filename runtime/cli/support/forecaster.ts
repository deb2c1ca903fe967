// Who answers `jobwright forecast`: the files themselves, or a host.
import { type Day, localTime, readTime, requireZone } from "../../calendar/index.js";
import type { Client } from "../../client/index.js";
import { DEFAULT_LIMITS, type Problem, Refusal } from "../../definitions/index.js";
import { planApply, revisionsIn } from "../../documents/index.js";
import { Roster, explain, forecastChanges, forecastDays, forecastStarts } from "../../forecast/index.js";
import type {
  Explanation,
  ForecastDays,
  ForecastPage,
  ForecastQuery,
  ForecastRange,
  WhyQuery,
} from "../../protocol/index.js";
import { machineZone, tableOfCountry } from "../../runner/index.js";
import type { BusinessClock } from "../../scheduler/index.js";
import { EXIT } from "./exit.js";
import { type HostOptions, badFlag, note, reportHostProblems, withHost } from "./host-client.js";
import { gatherSources } from "./sources.js";

export interface ForecastOptions extends HostOptions, ForecastRange {
  readonly why?: string;
  readonly grid?: boolean;
  readonly changes?: boolean;
  readonly against?: readonly string[];
  readonly limit?: string;
  readonly zone?: string;
  readonly newDay?: string;
}

export interface Forecaster {
  readonly today: Day;
  /** Set if there is just one. */
  readonly onlyJob?: string;
  /** Shows those that have not been shown. */
  warn(warnings: readonly Problem[]): void;
  /** Of starts, or of their changes. */
  page(query: ForecastQuery): ForecastPage | Promise<ForecastPage>;
  days(query: ForecastRange): ForecastDays | Promise<ForecastDays>;
  why(query: WhyQuery): Explanation | Promise<Explanation>;
}

/** Gives the exit code. */
export async function withForecaster(
  paths: readonly string[],
  options: ForecastOptions,
  action: (forecaster: Forecaster) => Promise<void>,
): Promise<number> {
  const { changes, against = [], server, zone, newDay } = options;
  if (paths.length === 0 && (changes || against.length > 0))
    throw badFlag(`${changes ? "--changes" : "--against"} needs the paths of the new files`);
  if (paths.length === 0 || changes) {
    if ((zone ?? newDay) !== undefined) throw badFlag("a host has its own --zone and --new-day");
    return withHost(options, async (client) => action(await ofHost(client, paths)));
  }
  if (server !== undefined)
    throw badFlag("a forecast of files needs no --server", "To compare them with that host, add --changes.");
  await action(await ofFiles(paths, against, clockOf(options)));
  return EXIT.ok;
}

async function ofHost(client: Client, paths: readonly string[]): Promise<Forecaster> {
  const pending = paths.length > 0 ? await gatherSources(paths, DEFAULT_LIMITS, note) : undefined;
  const warn = warner();
  warn(pending?.warnings ?? []);
  const { paused } = await client.status();
  if (paused !== null) note("The host is paused, so its runs wait until it is resumed.");
  return {
    today: localTime(Date.now(), machineZone()).day,
    warn,
    days: (query) => client.forecastDays(query),
    why: (query) => client.forecastWhy(query),
    page: (query) => (pending ? client.forecastChanges(pending.sources, query) : client.forecast(query)),
  };
}

async function ofFiles(
  paths: readonly string[],
  against: readonly string[],
  clock: BusinessClock,
): Promise<Forecaster> {
  const today = localTime(Date.now(), clock.zone).day;
  const warn = warner();
  const before = against.length > 0 ? await rosterOf(against, clock) : undefined;
  const roster = await rosterOf(paths, clock, warn);
  const jobs = roster.subjects().filter(({ kind }) => kind === "job");
  return {
    today,
    warn,
    onlyJob: jobs.length === 1 ? jobs[0]?.name : undefined,
    page: (query) => (before ? forecastChanges(before, roster, query, today) : forecastStarts(roster, query, today)),
    days: (query) => forecastDays(roster, query, today),
    why: (query) => explain(roster, query, today),
  };
}

/** The files are checked and turned into revisions as a host would, so both give the same forecast. */
async function rosterOf(paths: readonly string[], clock: BusinessClock, warn?: Forecaster["warn"]): Promise<Roster> {
  const { sources, warnings } = await gatherSources(paths, DEFAULT_LIMITS, note);
  const plan = await planApply(
    sources.map(({ name, text, files }) => ({ name, content: text, files })),
    {
      limits: DEFAULT_LIMITS,
      today: localTime(Date.now(), clock.zone).day,
      needed: ["calendar", "schedule"],
      tableOf: tableOfCountry,
      checkSoap: () => Promise.resolve(),
    },
    () => performance.now(),
  );
  warn?.([...warnings, ...plan.warnings]);
  return new Roster(revisionsIn(plan), clock);
}

/** Each page repeats the forecast's warnings, and the check of the files can have given them with their place. */
function warner(): Forecaster["warn"] {
  const shown = new Set<string>();
  return (warnings) => {
    const fresh = warnings.filter(({ message }) => !shown.has(message));
    for (const { message } of fresh) shown.add(message);
    reportHostProblems(fresh);
  };
}

function clockOf({ zone = machineZone(), newDay = "00:00" }: ForecastOptions): BusinessClock {
  try {
    requireZone(zone);
    return { zone, newDay: readTime(newDay) };
  } catch (error) {
    throw error instanceof Refusal ? badFlag(error.message, error.fix) : error;
  }
}
