// From a tape to a test. The neatest draft that passes, and ends as the live run did, is the one that is kept.
import { InvalidInput, formatDuration, toList } from "../../definitions/index.js";
import { MASK } from "../../expressions/index.js";
import type { GivenValue } from "../../pipeline/index.js";
import type { JobSummary, PluginFile, Purpose } from "../../runner/index.js";
import { parseLastCase } from "../load/file.js";
import type { Played } from "../play/play.js";
import { runCase } from "../play/run-case.js";
import type { TestCase } from "../test-case.js";
import { withCredentials } from "./credentials.js";
import { JsonAllowance, type Written, type WrittenMap, describeAnswer, describeCall, textOrStart } from "./describe.js";
import { fold } from "./fold.js";
import { type Exchange, rehearse } from "./rehearse.js";
import { cleanAnswer, readPartOf, standInFor, withoutSecrets } from "./stand-ins.js";
import type { Recording, Take } from "./tape.js";
import { addTest, sharedNames } from "./write.js";

export interface LiveRun {
  readonly plugin: PluginFile;
  readonly given: readonly Pick<GivenValue, "name">[];
  readonly purpose: Purpose;
  readonly summary: JobSummary;
  /** The test file that the test is to join, whose shared settings it then has too. Empty for a new one. */
  readonly earlier: string;
}

interface Style {
  /** Calls take the time that they took. Time-outs, aborts and watchers can depend on that. */
  readonly timed: boolean;
  /** Nothing is tidied: each answer stands as it came. */
  readonly exact: boolean;
  /** For a secret in a reply. A rule may cut it out with a pattern that asterisks do not fit. */
  readonly standIn: string;
}

const STYLES: readonly Style[] = [false, true].flatMap((exact) =>
  [MASK, "0000000000"].flatMap((standIn) => [false, true].map((timed) => ({ exact, standIn, timed }))),
);

// A call that an abort cut short would have taken longer than anything else in the test.
const FOR_EVER = 24 * 3_600_000;
const LONGEST_PARAMETER = 200;

export async function recordedTest(live: Recording, run: LiveRun): Promise<{ test: WrittenMap; replays: boolean }> {
  const tape = toBeWritten(live);
  let test: WrittenMap = {};
  for (const style of STYLES) {
    const settings = settingsOf(tape, run, style);
    const takes = tape.takes.map((take) => styled(take, style, tape));
    const bare = tryCase(settings, run);
    const { exchanges = [], played } = bare ? await rehearse(bare.newJob(), run.plugin.folder, takes, tape.aborts) : {};
    const calls = describeCalls(exchanges, style, tape);
    const alike = played && endsAlike(played, run.summary) ? played : undefined;
    test = { ...settings, calls, expect: alike ? expectationsOf(alike, run, tape) : statusesOf(run.summary) };
    const whole = alike && tryCase(test, run);
    if (whole && !(await runCase(whole)).failure) return { test, replays: true };
  }
  return { test, replays: false };
}

/** What can reach the test of each answer, and all that must be hidden in that. */
function toBeWritten({ job, takes, aborts, env, zone }: Recording): Recording {
  const read = takes.map((take) => ({ ...take, answer: readPartOf(take.answer, take.action) }));
  const answers = read.map(({ answer }) => answer);
  return { job: { ...job, secrets: withCredentials(job.secrets, answers) }, takes: read, aborts, env, zone };
}

function tryCase(test: WrittenMap, { plugin, earlier }: LiveRun): TestCase | undefined {
  try {
    return parseLastCase(addTest(earlier, test, plugin.name), plugin);
  } catch (error) {
    if (error instanceof InvalidInput) return undefined;
    throw error;
  }
}

function endsAlike(a: JobSummary, b: JobSummary): boolean {
  const outline = ({ status, steps, parameters }: JobSummary): string =>
    JSON.stringify([status, steps, Object.keys(parameters)]);
  return outline(a) === outline(b);
}

function settingsOf(
  { job, env, zone, aborts }: Recording,
  { plugin, given, purpose, summary, earlier }: LiveRun,
  { exact }: Style,
): WrittenMap {
  const { secrets, run, variables, values } = job;
  const unlessEmpty = (entries: (readonly [string, Written])[]): WrittenMap | undefined =>
    entries.length > 0 ? Object.fromEntries(entries) : undefined;
  const texts = (entries: [string, string][]): WrittenMap | undefined =>
    unlessEmpty(entries.map(([name, text]) => [name, withoutSecrets(text, secrets)]));
  // What the file sets for all its tests, this one sets as it was.
  const overridden = ["connection", "with"].flatMap((key) => sharedNames(earlier, key));
  const names = new Set([...given.map(({ name }) => name), ...overridden].map((name) => name.toLowerCase()));
  const unset = sharedNames(earlier, "env").map((name): [string, string] => [name, ""]);
  const valuesOf = (group: GivenValue["group"]): WrittenMap | undefined =>
    unlessEmpty(
      [...plugin.attributes.values()]
        .filter(
          (each) =>
            each.group === group &&
            (names.has(each.name.toLowerCase()) ||
              (each.secret && each.default.length > 0 && each.state === "visible")),
        )
        .map((attribute) => {
          const items = toList(values[attribute.name]).map((text) => standInFor(text, attribute, secrets));
          return [attribute.name, attribute.type === "list" ? items : items[0]];
        }),
    );
  const what = purpose === "job" ? "run" : purpose === "connectionTest" ? "connection test" : `load of ${purpose.load}`;
  const needsTime = zone !== undefined || exact;
  return {
    name: `a recorded ${what} that ends ${summary.status}`,
    load: typeof purpose === "object" ? purpose.load : undefined,
    connectionTest: purpose === "connectionTest" || undefined,
    connection: valuesOf("connection"),
    with: valuesOf("job"),
    env: texts([...unset, ...env]),
    variables: texts(Object.entries(variables)),
    now: needsTime ? new Date(run.scheduledFor).toISOString() : undefined,
    zone,
    locale: job.locale,
    id: exact ? run.id : undefined,
    lastRun: job.lastRun,
    abortAfter: aborts.length > 1 ? aborts.map(formatDuration) : aborts.map(formatDuration)[0],
  };
}

function styled(take: Take, { timed, standIn }: Style, { job }: Recording): Take {
  const answer = cleanAnswer(take.answer, job.secrets, standIn);
  if (take.interrupted) return { ...take, answer: { ...answer, error: undefined, delay: FOR_EVER } };
  return { ...take, answer: { ...answer, delay: timed ? answer.delay : 0 } };
}

function describeCalls(exchanges: readonly Exchange[], { exact }: Style, { job }: Recording): Written[] {
  const allowance = new JsonAllowance();
  const entries = exchanges.map(({ call, answer, echoOf = answer }) => ({
    call,
    written: describeCall(call, job.secrets, allowance),
    answer: exact ? answer : { ...echoOf, delay: answer.delay },
  }));
  // Delays do not tell polls apart. Those of a round are spread evenly over it.
  const keyOf = ({ written, answer }: (typeof entries)[number]): string =>
    JSON.stringify([written, { ...answer, delay: exact || answer.delay === FOR_EVER ? answer.delay : 0 }]);
  let done = 0;
  return fold(entries, keyOf).map(({ items, times }) => {
    const round = entries.slice(done, (done += items.length * times));
    const calls = items.map(({ call, written, answer }, index) => {
      const total = round.reduce((sum, each, at) => sum + (at % items.length === index ? each.answer.delay : 0), 0);
      const spread = { ...answer, delay: Math.round(total / times) };
      return { ...written, reply: describeAnswer(call.kind, spread, exact ? undefined : allowance) };
    });
    return { ...(calls.length === 1 ? calls[0] : { repeat: calls }), times: times > 1 ? times : undefined };
  });
}

/** All that is taken from the live run. Its reason and parameters can hold a piece of a credential, which no mask finds. */
function statusesOf({ status, steps }: JobSummary): WrittenMap {
  return { status, steps: Object.fromEntries(steps.map((step) => [step.name, step.status])) };
}

function expectationsOf(ending: Played, { purpose }: LiveRun, { job: { secrets } }: Recording): WrittenMap {
  const parameters = Object.entries(ending.parameters).filter(
    ([, value]) => value.length <= LONGEST_PARAMETER && !secrets.foundIn(value),
  );
  return {
    status: ending.status,
    reason: ending.status === "failed" ? textOrStart(ending.reason, secrets) : undefined,
    parameters: parameters.length > 0 ? Object.fromEntries(parameters) : undefined,
    steps: statusesOf(ending).steps,
    values: typeof purpose === "object" ? ending.values : undefined,
  };
}
