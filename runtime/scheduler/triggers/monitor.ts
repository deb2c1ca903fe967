// The keys of a monitor.
import type * as z from "zod";
import { type Place, Refusal, commandSchema, field } from "../../definitions/index.js";
import { joinUrl } from "../../expressions/index.js";
import { compilePattern } from "../../rules/index.js";
import { checkDuration, lengthOf } from "../durations.js";
import { checkOneOf } from "../subject.js";
import { checkWatched } from "./watched.js";

const { duration, flag, keys, optional, text } = field;

const LONGEST_TIMEOUT = 10 * 60_000;

export const monitorField = keys({
  ping: optional(text.min(1), "The name or IP address of a computer. It can hold variables."),
  url: optional(text.min(1), "A page to request. It can hold variables."),
  expect: optional(text.min(1), "The target has failed if its response does not hold this text."),
  forbid: optional(text.min(1), "The target has failed if its response holds this text."),
  regex: optional(flag, '"expect" and "forbid" are regular expressions.'),
  command: optional(commandSchema, "A script that judges the response. The target has failed unless it exits with 0."),
  account: optional(text.min(1), "The account whose user and password, or else token, the request is made with."),
  tls: optional(
    keys({
      ca: optional(text.min(1), "A certificate authority to trust as well: PEM text, or a file's absolute path."),
      verify: optional(flag, "False accepts any certificate."),
    }),
    "Certificates.",
  ),
  every: optional(duration, "How often the target is tested. Default: 1m."),
  timeout: optional(duration, "For how long a test waits for the reply. Default: 30s."),
  after: optional(duration, 'For how long the target must keep failing. Up to "every", the first failure fires.'),
  repeat: optional(flag, "It fires at each further test, until the target is back."),
  restored: optional(flag, "It fires once more when the target is back."),
});
export type MonitorDefinition = z.output<typeof monitorField>;

export function intervalsOf({ every = "1m", timeout = "30s", after }: MonitorDefinition): {
  every: number;
  timeout: number;
  after: number;
} {
  return { every: lengthOf(every), timeout: lengthOf(timeout), after: lengthOf(after) };
}

export function checkMonitor(monitor: MonitorDefinition, place: Place): void {
  const method = checkOneOf(monitor, ["ping", "url"], place, "a monitor");
  // A password cannot wait until the variables are resolved, since every viewer could read it.
  if (method === "url" && /^\s*\w+:\/\/[^/?#@:]*:[^/?#@]*@/.test(monitor.url ?? ""))
    place.at("url").refuse(loginRefusal());
  else if (method) checkWatched(monitor[method] ?? "", place.at(method), method === "ping" ? computerOf : pageOf);
  if (monitor.tls?.ca !== undefined && !/^(\/|[a-z]:[\\/]|\\\\)|-----BEGIN /i.test(monitor.tls.ca))
    place.at("tls", "ca").error('"ca" must be PEM text or the absolute path of a file on the host');
  for (const key of ["expect", "forbid", "regex", "command", "account", "tls"] as const)
    if (method === "ping" && monitor[key] !== undefined) place.at(key).key.error(`"${key}" goes only with "url"`);
  for (const key of ["expect", "forbid"] as const) {
    const pattern = monitor[key];
    if (pattern === undefined) continue;
    if (monitor.command !== undefined) place.at(key).key.error(`"${key}" cannot go with "command"`);
    if (monitor.regex) place.at(key).attempt(() => compilePattern([pattern]));
  }
  if (method === "url" && monitor.regex && (monitor.expect ?? monitor.forbid) === undefined)
    place.at("regex").key.error('"regex" goes only with "expect" or "forbid"');
  checkDuration(monitor.every, place.at("every"), 1000);
  checkDuration(monitor.timeout, place.at("timeout"), 1);
  checkDuration(monitor.after, place.at("after"));
  if (intervalsOf(monitor).timeout > LONGEST_TIMEOUT) place.at("timeout").error("this must be 10m or less");
}

/** Throws a Refusal for what `ping` could take for an option. */
export function computerOf(target: string): string {
  if (/^[\p{L}\p{N}_:][\p{L}\p{N}_.:%-]{0,252}$/u.test(target) && !/^[^:]*:\d+$/.test(target)) return target;
  throw new Refusal("this is not the name or the IP address of a computer", {
    fix: 'For a port or a page, use "url".',
  });
}

/** Ready to send. Throws a Refusal. */
export function pageOf(target: string): string {
  if (/^\s*\w+:\/\/[^/?#]*@/.test(target)) throw loginRefusal();
  return joinUrl(target);
}

function loginRefusal(): Refusal {
  return new Refusal("the URL holds a login", { fix: 'Put it in an account, and name that with "account".' });
}
