import * as z from "zod";
import { pageQuery, problemSchema } from "./common.js";

const date = z.iso.date();
const kind = z.enum(["job", "folder"]);

const subject = {
  job: z.string().optional().describe("Only this job, by its full name."),
  folder: z.string().optional().describe("Only this folder, with the jobs and folders in it."),
};
const range = {
  from: z.string().optional().describe("The first day, as 2027-01-29, in each schedule's own zone. Default: today."),
  to: z.string().optional().describe("The last day. Default: 30 days after the first."),
};

export const MOST_STARTS_A_PAGE = 10_000;

export const forecastRangeSchema = z.strictObject({ ...subject, ...range });
export type ForecastRange = z.output<typeof forecastRangeSchema>;

export const forecastQuerySchema = forecastRangeSchema.extend({
  ...pageQuery,
  limit: z.coerce.number().int().min(1).max(MOST_STARTS_A_PAGE).default(100).describe("The most items on a page."),
});
export type ForecastQuery = z.output<typeof forecastQuerySchema>;

export const whyQuerySchema = z.strictObject({
  job: z.string().optional().describe("A job, by its full name."),
  folder: z.string().optional().describe("A folder, in place of a job."),
  date: z.string().describe("The day to explain, as 2027-01-29."),
});
export type WhyQuery = z.output<typeof whyQuerySchema>;

const startKeys = {
  at: z.iso.datetime({ offset: true }).describe("With the offset of the schedule's zone."),
  kind,
  name: z.string(),
  businessDate: date,
  paused: z.boolean().describe("It will not happen while the job, or a folder around it, stays paused."),
};

const startSchema = z.object(startKeys).meta({ id: "ForecastStart" });
export type ForecastStart = z.output<typeof startSchema>;

const changeSchema = z.object({ change: z.enum(["gained", "lost"]), ...startKeys }).meta({ id: "ForecastChange" });
export type ForecastChange = z.output<typeof changeSchema>;

const warnings = z.array(problemSchema).describe("Such as that a calendar runs out before the last day.");

const pageKeys = {
  from: date,
  to: date,
  warnings,
  next: z.string().nullable().describe("Give this as `after` for the next page. Null on the last."),
};

export const forecastSchema = z.object({ ...pageKeys, items: z.array(startSchema) }).meta({ id: "Forecast" });
export type ForecastPage = z.output<typeof forecastSchema>;

export const forecastChangesSchema = z
  .object({ ...pageKeys, items: z.array(changeSchema) })
  .meta({ id: "ForecastChanges" });
export type ForecastChanges = z.output<typeof forecastChangesSchema>;

export const forecastDaysSchema = z
  .object({
    from: date,
    to: date,
    warnings,
    days: z.array(z.object({ date, starts: z.int(), paused: z.int().describe("How many of those are paused.") })),
  })
  .meta({ id: "ForecastDays" });
export type ForecastDays = z.output<typeof forecastDaysSchema>;

export const explanationSchema = z
  .object({
    kind,
    name: z.string(),
    date,
    starts: z.int().describe("How many its schedules give on that day."),
    paused: z.boolean(),
    summary: z.string().describe("The answer, in one sentence."),
    reasons: z.array(z.string()).describe("Sentences. Those that begin with two blanks belong to the one before."),
  })
  .meta({ id: "Explanation" });
export type Explanation = z.output<typeof explanationSchema>;
