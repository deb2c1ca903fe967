// `needs` as it is written, and as a run carries it.
import * as z from "zod";
import { type Place, field, toList } from "../definitions/index.js";
import { type DatedEvent, checkRelativeDate, eventKeys } from "./dated-events.js";
import {
  type Mention,
  type Milestone,
  type Subject,
  checkLinkedName,
  checkOneOf,
  milestoneField,
  subjectIn,
  subjectKeys,
} from "./subject.js";

const { flag, keys, optional, text, word } = field;

const SPANS = ["since-last-run", "since-last-success", "in-cycle", "since-variable"] as const;
export type Instance = "latest" | `${"latest" | "any"}-${(typeof SPANS)[number]}`;
const INSTANCES = SPANS.flatMap((span) => [`latest-${span}`, `any-${span}`] as const);

interface NeedMap {
  readonly job?: string;
  readonly folder?: string;
  readonly server?: string;
  readonly on?: Milestone;
  readonly instance?: Instance;
  readonly variable?: string;
  readonly ignoreManual?: boolean;
  readonly event?: string;
  readonly date?: string;
  readonly any?: readonly NeedDefinition[];
  readonly all?: readonly NeedDefinition[];
  readonly enabled?: boolean;
}
export type NeedDefinition = string | NeedMap;

export const needField: z.ZodType<NeedDefinition> = z
  .lazy(() =>
    z.union([
      text.min(1),
      keys({
        ...subjectKeys,
        server: optional(text.min(1), "The linked server that the job or folder is on."),
        on: optional(milestoneField, "What its run must have done. Default: succeeded."),
        instance: optional(
          word<Instance>("latest", ...INSTANCES),
          "Which of its runs count. Default: the one in this folder run, or else the latest.",
        ),
        variable: optional(text.min(1), "For a since-variable instance: the variable that holds the time."),
        ignoreManual: optional(flag, "Starts by hand do not count as this job's last run or last success."),
        event: eventKeys.event.optional(),
        date: eventKeys.date,
        any: optional(z.array(needField).min(1), "One of these holds."),
        all: optional(z.array(needField).min(1), "All of these hold."),
        enabled: optional(flag, "With false, this need is ignored."),
      }),
    ]),
  )
  .meta({ id: "need" });

export type Needs = NeedDefinition | readonly NeedDefinition[];

export interface RunNeed {
  readonly kind: "run";
  readonly of: Subject;
  readonly server?: string;
  readonly on: Milestone;
  /** `member` is the run within this folder run. */
  readonly instance: Instance | "member";
  readonly variable?: string;
  readonly ignoreManual?: boolean;
}

export type Need =
  | RunNeed
  | ({ readonly kind: "event" } & DatedEvent)
  | { readonly kind: "any" | "all"; readonly needs: readonly Need[] };

type Path = readonly PropertyKey[];

/** Each need that is written, also those within `any` and `all`. A name alone is given as `{job}`. */
function* walk(needs: Needs | undefined, path: Path): Generator<[NeedMap, Path, isShort: boolean]> {
  for (const [index, need] of toList(needs).entries()) {
    const here = Array.isArray(needs) ? [...path, index] : path;
    if (typeof need === "string") yield [{ job: need }, here, true];
    else if (need.enabled !== false) {
      yield [need, here, false];
      for (const key of ["any", "all"] as const) yield* walk(need[key], [...here, key]);
    }
  }
}

/** `place` is that of the document. */
export function checkNeeds(needs: Needs | undefined, place: Place): void {
  for (const [need, path] of walk(needs, ["needs"])) {
    const at = place.at(...path);
    const sort = checkOneOf(need, ["job", "folder", "event", "any", "all"], at, "a need");
    const refuse = (key: keyof NeedMap, partner: string): void => {
      if (need[key] !== undefined) at.at(key).key.error(`"${key}" goes only with ${partner}`);
    };
    if (sort === "event") checkRelativeDate(need.date, at.at("date"));
    else refuse("date", '"event"');
    const subject = subjectIn(need);
    if (!subject) for (const key of ["server", "on", "instance"] as const) refuse(key, '"job" or "folder"');
    else if (need.server !== undefined) checkLinkedName(subject, at);
    if (!need.instance?.includes("since-last"))
      refuse("ignoreManual", "a since-last-run or since-last-success instance");
    if (!need.instance?.endsWith("since-variable")) refuse("variable", "a since-variable instance");
    else if (need.variable === undefined) at.lacks(`the instance ${need.instance} needs "variable"`);
  }
}

export interface NeedMention extends Mention {
  /** It is written as a name alone, and so looks only into the same folder run. */
  readonly isShort?: boolean;
}

export function mentionsInNeeds(needs: Needs | undefined): NeedMention[] {
  return [...walk(needs, ["needs"])].flatMap(([need, path, isShort]): NeedMention[] => {
    if (need.server !== undefined) return [{ kind: "server", name: need.server, path: [...path, "server"] }];
    const subject = subjectIn(need);
    return subject ? [{ ...subject, path: isShort ? path : [...path, subject.kind], isShort }] : [];
  });
}

export interface NeedSetting {
  /** Whether a run of this job or folder could be part of the same folder run. */
  isRelative(subject: Subject): boolean;
  /** Undefined if there is no such date, and so nothing to wait for. */
  resolveDate(written: string | undefined): string | undefined;
}

/** Undefined if nothing is needed. */
export function compileNeeds(
  needs: Needs | undefined,
  setting: NeedSetting,
  kind: "any" | "all" = "all",
): Need | undefined {
  const compiled = toList(needs).flatMap((need) => compileNeed(need, setting) ?? []);
  return compiled.length > 1 ? { kind, needs: compiled } : compiled[0];
}

function compileNeed(need: NeedDefinition, setting: NeedSetting): Need | undefined {
  if (typeof need === "string")
    return { kind: "run", of: { kind: "job", name: need }, on: "succeeded", instance: "member" };
  if (need.enabled === false) return undefined;
  if (need.event !== undefined) {
    const date = setting.resolveDate(need.date);
    return date === undefined ? { kind: "all", needs: [] } : { kind: "event", event: need.event, date };
  }
  const of = subjectIn(need);
  if (!of) return need.any ? compileNeeds(need.any, setting, "any") : compileNeeds(need.all, setting);
  const { server, on = "succeeded", variable, ignoreManual } = need;
  const instance = need.instance ?? (server === undefined && setting.isRelative(of) ? "member" : "latest");
  return { kind: "run", of, server, on, instance, variable, ignoreManual };
}

export function leavesOf(need: Need | undefined): Need[] {
  if (!need) return [];
  return "needs" in need ? need.needs.flatMap(leavesOf) : [need];
}
