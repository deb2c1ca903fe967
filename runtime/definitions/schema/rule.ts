import * as z from "zod";
import { count, flag, keys, name, optional, text, word } from "./fields.js";

export const operators = keys({
  equals: optional(z.union([text, z.array(text).min(1)]), "The same text as this, or as one of these."),
  notEquals: optional(z.union([text, z.array(text).min(1)]), "Other text than this, or than all of these."),
  gt: optional(text, "A number greater than this."),
  gte: optional(text, "A number greater than or equal to this."),
  lt: optional(text, "A number less than this."),
  lte: optional(text, "A number less than or equal to this."),
  between: optional(z.array(text).length(2, "takes two numbers: [low, high]"), "A number in [low, high], inclusive."),
  contains: optional(text, "Holds this text."),
  notContains: optional(text, "Does not hold this text."),
  startsWith: optional(text, "Starts with this text."),
  endsWith: optional(text, "Ends with this text."),
  matches: optional(text, "This regular expression matches somewhere in it."),
  exists: optional(flag, "Whether there is a value at all. Null counts as none."),
  cdata: optional(text, "Read the value as XML, and compare what this XPath finds in it."),
});

export const comparison = z.union([text, z.array(text).min(1), operators]).meta({ id: "comparison" });
export type ComparisonDefinition = z.output<typeof comparison>;

export type PastResult = "succeeded" | "failed" | "any";
const pastResult = word("succeeded", "failed", "any");

/** Each key but these is a selector, with a comparison as its value. */
export interface TestDefinition {
  readonly any?: readonly TestDefinition[];
  readonly all?: readonly TestDefinition[];
  readonly not?: TestDefinition;
  readonly previous?: PastResult;
  readonly lastRun?: PastResult;
  readonly [selector: string]: ComparisonDefinition | TestDefinition | readonly TestDefinition[] | undefined;
}

export const test: z.ZodType<TestDefinition> = z
  .lazy(() =>
    z
      .object({
        any: optional(z.array(test).min(1), "One of these tests holds."),
        all: optional(z.array(test).min(1), "All of these tests hold."),
        not: optional(test, "This test does not hold."),
        previous: optional(pastResult, "In `if`: all earlier steps succeeded, any of them failed, or either."),
        lastRun: optional(pastResult, "In `if`: how the job's last run ended."),
      })
      .catchall(comparison),
  )
  .meta({ id: "test" });

const cut = {
  regex: optional(text, "Keep group 1 of this regular expression, or else its whole match."),
  after: optional(text, "Start after the first occurrence of this text."),
  startAt: optional(text, "Start at the first occurrence of this text, and include it."),
  skipChars: optional(count(), "Start after this many characters."),
  skipWords: optional(count(), "Start after this many words."),
  lastChars: optional(count(1), "Start this many characters before the end."),
  lastWords: optional(count(1), "Start this many words before the end."),
  before: optional(text, "End before the next occurrence of this text."),
  through: optional(text, "End with the next occurrence of this text, and include it."),
  chars: optional(count(1), "End after this many characters."),
  words: optional(count(1), "End after this many words."),
  column: optional(count(1), "Keep this column, counted from 1."),
  separator: optional(text.min(1), "What separates the columns. By default, any run of white space."),
  trim: optional(flag, "Remove white space at both ends."),
  cdata: optional(text, "Read the value as XML, and take what this XPath finds in it."),
};

export const extractionKeys = { from: text.describe("The selector that gives the value."), ...cut };

export const extraction = z.union([text, keys(extractionKeys)]).meta({ id: "extraction" });
export type ExtractionDefinition = z.output<typeof extraction>;

const keep = z.union([
  text,
  keys({
    ...extractionKeys,
    all: optional(flag, "Keep every hit, as a JSON list."),
    secret: optional(flag, "Show the value as ****** everywhere."),
  }),
]);

const save = keys({
  file: text.describe("The file's name in the run's folder."),
  stamp: optional(flag, "Add the date and time to the name."),
  keep: optional(name, "The runtime parameter that receives the file's full path."),
});

export const rule = keys({
  when: optional(test, "The rule acts only if this holds."),
  keep: optional(z.record(name, keep), "Runtime parameters to set, each from a selector."),
  all: optional(flag, "Every `keep` of this rule takes all hits, as a JSON list."),
  then: optional(word("fail", "complete", "proceed"), "Fail the step, end its wait well, or forgive a bad status."),
  message: optional(text, "With `then: fail`, the reason."),
  save: optional(z.union([text, save]), "Write the reply's bytes to a file."),
  print: optional(text, "Add this line to the job output."),
}).meta({ id: "rule" });
export type RuleDefinition = z.output<typeof rule>;
