import { civilDate, dayOf, formatDay, parseDay } from "../../calendar/index.js";
import { HostError } from "../../client/index.js";
import { InvalidInput, type Problem, printable } from "../../definitions/index.js";
import {
  type ForecastChange,
  type ForecastQuery,
  type ForecastStart,
  MOST_STARTS_A_PAGE,
} from "../../protocol/index.js";
import { type ForecastOptions, type Forecaster, withForecaster } from "../support/forecaster.js";
import { badFlag, note } from "../support/host-client.js";
import { monthGrid } from "../support/month-grid.js";
import { printJson, printLine, printableJson } from "../support/table.js";
import { painterFor, plural, write } from "../support/terminal.js";

type Item = ForecastStart & Partial<Pick<ForecastChange, "change">>;

/** For someone who has set no end: a job can start every second. */
const DEFAULT_LIMIT = 1000;
const GRID_MONTHS = 3;
const FLAGS: Partial<Record<string, string>> = {
  from: "--from",
  to: "--to",
  date: "--why",
  job: "--job",
  folder: "--folder",
};

export function forecast(paths: readonly string[], options: ForecastOptions): Promise<number> {
  const limit = limitOf(options);
  const asked = { ...options, folder: options.folder?.replace(/\/$/, "") };
  return withForecaster(paths, options, async (forecaster) => {
    try {
      if (asked.why !== undefined) await printWhy(forecaster, asked.why, asked);
      else await (asked.grid ? printGrid(forecaster, asked) : printStarts(forecaster, limit, asked));
    } catch (error) {
      if (!(error instanceof InvalidInput || error instanceof HostError)) throw error;
      const flagOf = ({ path = "" }: Problem): string | undefined => FLAGS[path];
      if (!error.problems.some(flagOf)) throw error;
      throw new InvalidInput(error.problems.map((problem) => ({ ...problem, path: flagOf(problem) ?? problem.path })));
    }
  });
}

function limitOf({ limit, to }: ForecastOptions): number {
  if (limit === undefined) return to === undefined ? DEFAULT_LIMIT : Infinity;
  if (!/^[1-9]\d*$/.test(limit)) throw badFlag(`--limit cannot be "${limit}"`, "Give a whole number, 1 or more.");
  return Number(limit);
}

async function printWhy(forecaster: Forecaster, date: string, { job, folder, json }: ForecastOptions): Promise<void> {
  const explanation = await forecaster.why({
    job: job ?? (folder === undefined ? forecaster.onlyJob : undefined),
    folder,
    date,
  });
  if (json) return printJson(explanation);
  await write(process.stdout, `${painterFor(process.stdout)("bold", printable(explanation.summary))}\n`);
  for (const reason of explanation.reasons) await printLine(`  ${reason}`);
}

/** Without an end, it shows whole months. */
async function printGrid(forecaster: Forecaster, { job, folder, from, to, json }: ForecastOptions): Promise<void> {
  const { year, month } = civilDate(parseDay(from ?? "") ?? forecaster.today);
  const range = {
    from: from ?? formatDay(dayOf(year, month, 1)),
    to: to ?? formatDay(dayOf(year, month + GRID_MONTHS, 0)),
  };
  const days = await forecaster.days({ job, folder, ...range });
  forecaster.warn(days.warnings);
  return json ? printJson(days) : write(process.stdout, monthGrid(days.days));
}

/** Page by page, so that memory does not grow with the range. */
async function printStarts(forecaster: Forecaster, limit: number, options: ForecastOptions): Promise<void> {
  const { job, folder, json } = options;
  const tally = { all: 0, gained: 0, lost: 0, paused: 0 };
  const query: ForecastQuery = { job, folder, from: options.from, to: options.to, limit };
  do {
    const { items, next, from, to, warnings } = await forecaster.page({
      ...query,
      limit: Math.min(limit - tally.all, MOST_STARTS_A_PAGE),
    });
    forecaster.warn(warnings);
    // Midnight can come between two pages.
    Object.assign(query, { from, to, after: next ?? undefined });
    const lines = items.map((item: Item) => {
      if (item.change) tally[item.change]++;
      if (item.paused) tally.paused++;
      const opening = tally.all++ === 0 ? "[" : ",";
      return json ? `${opening}\n  ${printableJson(item)}` : `${lineOf(item, job === undefined)}\n`;
    });
    await write(process.stdout, lines.join(""));
  } while (query.after !== undefined && tally.all < limit && !process.stdout.destroyed);

  if (json) await write(process.stdout, tally.all === 0 ? "[]\n" : "\n]\n");
  const range = `from ${query.from} to ${query.to}`;
  const compares = options.changes ?? options.against?.length;
  if (query.after !== undefined) note(`These are the first ${tally.all} ${range}. For more, give --limit or --to.`);
  else if (json) return;
  else if (compares)
    note(
      `${tally.all === 0 ? "No start changes" : `${plural(tally.gained, "start")} gained and ${tally.lost} lost`} ${range}.`,
    );
  else if (tally.all === 0) note(`No start ${range}.${job === undefined ? "" : " --why DATE explains a day."}`);
  if (job !== undefined && tally.paused > 0 && !json) note("The job is paused, so these starts are not made.");
}

function lineOf({ change, at, kind, name, businessDate, paused }: Item, named: boolean): string {
  const paint = painterFor(process.stdout);
  const start = change === undefined ? at : change === "gained" ? paint("ok", `+ ${at}`) : paint("error", `- ${at}`);
  if (!named) return start;
  const remarks = [
    kind === "folder" && kind,
    !at.startsWith(businessDate) && `business date ${businessDate}`,
    paused && "paused",
  ].filter(Boolean);
  return `${start}  ${printable(name)}${remarks.length > 0 ? paint("dim", `  (${remarks.join(", ")})`) : ""}`;
}
