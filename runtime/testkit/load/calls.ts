import {
  type CallDefinition,
  type Place,
  type ReplyDefinition,
  type TestCaseDefinition,
  listWords,
  toList,
} from "../../definitions/index.js";
import type { CallError } from "../../pipeline/index.js";
import { checkJsonPath, checkXPath } from "../../rules/index.js";
import type { Answer, CallGroup, ExpectedCall } from "../test-case.js";
import { compileExpectation, compileExpectations, durationAt, jsonAt } from "./expectation.js";

type Kind = ExpectedCall["kind"];

/** The keys that only the other kind of call has, and those of its reply. */
const FOREIGN_KEYS = {
  request: { call: ["command", "env"], reply: ["exit", "stdout", "stderr"] },
  command: {
    call: ["headers", "json", "body", "fields"],
    reply: ["status", "headers", "json", "text", "soap", "fault"],
  },
};

const BODY_KEYS = ["json", "text", "soap", "fault"] as const;

export function compileCalls(written: TestCaseDefinition["calls"] = [], place: Place, times = 1): CallGroup {
  const calls = written.flatMap((call, index): (ExpectedCall | CallGroup)[] => {
    const at = place.at(index);
    if (call.repeat) {
      refuseKeys(
        at,
        Object.keys(call).filter((key) => key !== "repeat" && key !== "times"),
        '"repeat"',
      );
      return [compileCalls(call.repeat, at.at("repeat"), call.times)];
    }
    const expected = compileCall(call, at);
    return expected && call.times !== undefined ? [{ calls: [expected], times: call.times }] : toList(expected).slice();
  });
  return { calls, times };
}

function compileCall(call: CallDefinition, place: Place): ExpectedCall | undefined {
  const kind = call.request === undefined ? "command" : "request";
  const line = call[kind];
  if (line === undefined) {
    place.lacks('a call needs "request", "command" or "repeat"');
    return undefined;
  }
  refuseKeys(place, FOREIGN_KEYS[kind].call, `a ${kind}`);
  if (kind === "request" && typeof line === "string" && !/^\S+ +https?:\/\//i.test(line)) {
    place.at("request").error("a request is a method and a whole URL", { fix: "Such as: GET https://api.test/jobs/7" });
  }
  for (const [name, at] of place.at("fields").entries()) {
    if (call.fields && /^[$/]/.test(name))
      at.key.attempt(() => (name.startsWith("$") ? checkJsonPath : checkXPath)([name]));
  }
  return {
    kind,
    position: place.position,
    line: compileExpectation(line, place.at(kind)),
    named:
      kind === "request"
        ? compileExpectations(call.headers, place.at("headers"), (name) => name.toLowerCase())
        : compileExpectations(call.env, place.at("env")),
    json: call.json === undefined ? undefined : jsonAt(place.at("json")),
    body: call.body === undefined ? undefined : compileExpectation(call.body, place.at("body")),
    fields: compileExpectations(call.fields, place.at("fields")),
    answer: compileAnswer(call.reply, kind, place.at("reply")),
  };
}

function compileAnswer(written: ReplyDefinition | undefined, kind: Kind, place: Place): Answer {
  const reply = written ?? {};
  const bodies = BODY_KEYS.filter((key) => reply[key] !== undefined);
  if (written) refuseKeys(place, FOREIGN_KEYS[kind].reply, `the reply to a ${kind}`);
  if (bodies[1]) place.at(bodies[1]).key.error(`a reply has one body, but this has ${listWords(bodies, "and")}`);
  if (reply.error !== undefined) refuseKeys(place, ["status", "headers", "exit", ...BODY_KEYS], '"error"');
  else if (reply.delivery) place.at("delivery").key.error('"delivery" goes with "error"');
  if ((reply.status ?? 0) > 599) place.at("status").error(`${reply.status} is not an HTTP status`);

  const headers = Object.create(null) as Record<string, readonly string[]>;
  if (reply.json !== undefined) headers["content-type"] = ["application/json"];
  for (const [name, values] of Object.entries(reply.headers ?? {})) headers[name.toLowerCase()] = toList(values);
  const { error, delivery, fault, soap } = reply;
  return {
    delay: reply.delay === undefined ? 0 : durationAt(reply.delay, place.at("delay")),
    error: error === undefined ? undefined : { kind: "error", message: error, delivery: delivery ?? deliveryOf(error) },
    code: kind === "command" ? (reply.exit ?? 0) : (reply.status ?? (fault === undefined ? 200 : 500)),
    headers,
    text: reply.json === undefined ? (reply.text ?? soap ?? fault ?? reply.stdout ?? "") : jsonAt(place.at("json")),
    envelope: fault === undefined ? (soap === undefined ? undefined : "content") : "fault",
    stderr: reply.stderr ?? "",
  };
}

/** What a network error's cause says about whether the request arrived. */
export function deliveryOf(cause: string): CallError["delivery"] {
  if (/refused|unreach|not ?found|EAI_AGAIN|\bdns\b/i.test(cause)) return "unsent";
  return /cert|\btls\b|\bssl\b/i.test(cause) ? "final" : "unknown";
}

function refuseKeys(place: Place, keys: readonly string[], owner: string): void {
  for (const [key, at] of place.entries()) if (keys.includes(key)) at.key.error(`"${key}" does not go with ${owner}`);
}
