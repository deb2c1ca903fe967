// A world in which no process starts, no socket opens and no file is written.
import { generateKeyPairSync } from "node:crypto";
import {
  type CallContext,
  Caller,
  type CommandOutcome,
  type OutputListener,
  type Stored,
  type WireRequest,
  textBody,
} from "../../calls/index.js";
import { formatDuration } from "../../definitions/index.js";
import { escapeXml } from "../../expressions/index.js";
import type { CallError, CommandCall, RestCall, SoapCall } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import type { World } from "../../runner/index.js";
import type { Answer } from "../test-case.js";
import type { VirtualClock } from "./clock.js";

export type ActualCall =
  | { readonly kind: "request"; readonly request: WireRequest }
  | { readonly kind: "command"; readonly command: CommandCall; readonly env: CallContext["env"] };

/** Gives no answer to a call that the test does not expect. */
export type Answerer = (call: ActualCall) => Answer | undefined;

const UNEXPECTED: CallError = { kind: "error", message: "the test does not expect this call", delivery: "final" };
const ABORTED: CallError = { kind: "error", message: "was aborted", delivery: "unknown" };

/** `files` receives what is saved, by its name in the run's folder. */
export function virtualWorld(clock: VirtualClock, answerer: Answerer, files: Map<string, string>): World {
  const caller = new Caller();

  /** The answer's error, or what cut it short. */
  async function take(
    answer: Answer,
    deadline: number,
    timeout: number,
    { signal }: CallContext,
  ): Promise<CallError | undefined> {
    const due = clock.now() + answer.delay;
    if (!(await clock.sleepUntil(Math.min(due, deadline), signal))) return ABORTED;
    return due > deadline ? { ...ABORTED, message: `timed out after ${formatDuration(timeout)}` } : answer.error;
  }

  async function transport(request: WireRequest, context: CallContext): Promise<Stored<HttpReply> | CallError> {
    const answer = answerer({ kind: "request", request });
    if (!answer) return UNEXPECTED;
    const error = answer.delay > 0 ? await take(answer, request.deadline, request.timeout, context) : answer.error;
    const text = answer.envelope ? envelopeOf(answer, request) : answer.text;
    return error ?? { kind: "response", status: answer.code, headers: answer.headers, body: textBody(text) };
  }

  /** A command prints first and takes its time afterwards, so one that is cut short has printed. */
  async function runCommand(
    command: CommandCall,
    context: CallContext,
    listen: OutputListener,
  ): Promise<CommandOutcome> {
    const answer = answerer({ kind: "command", command, env: context.env });
    if (!answer) return UNEXPECTED;
    if (answer.text) await listen("stdout", answer.text);
    if (answer.stderr) await listen("stderr", answer.stderr);
    const { timeout = Infinity } = command;
    const error = answer.delay > 0 ? await take(answer, clock.now() + timeout, timeout, context) : answer.error;
    return { ...(error ?? { kind: "exit", exit: answer.code }), body: textBody(answer.text) };
  }

  return {
    clock,
    transport,
    hashUpload: () => "UNSIGNED-PAYLOAD",
    caller: {
      send: (call, context, announce) => clock.during(() => caller.send(withUsableKey(call), context, announce)),
    },
    runCommand: (...call) => clock.during(() => runCommand(...call)),
    save(body, path, folder) {
      files.set(path.slice(folder.length + 1), body.text());
      return Promise.resolve();
    },
  };
}

const SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/";
const SOAP_12 = "http://www.w3.org/2003/05/soap-envelope";

function envelopeOf({ envelope, text }: Answer, { body }: WireRequest): string {
  const namespace = body?.kind === "text" && body.text.includes(SOAP_12) ? SOAP_12 : SOAP_11;
  const fault = (): string =>
    namespace === SOAP_11
      ? `<faultcode>soap:Server</faultcode><faultstring>${escapeXml(text)}</faultstring>`
      : `<soap:Code><soap:Value>soap:Receiver</soap:Value></soap:Code><soap:Reason><soap:Text>${escapeXml(text)}</soap:Text></soap:Reason>`;
  const content = envelope === "fault" ? `<soap:Fault>${fault()}</soap:Fault>` : text;
  return `<soap:Envelope xmlns:soap="${namespace}"><soap:Body>${content}</soap:Body></soap:Envelope>`;
}

let throwawayKey: string | undefined;

/** A Google key must be able to sign, but no private key belongs in a test file. Any word stands for one. */
function withUsableKey<Call extends RestCall | SoapCall>(call: Call): Call {
  if (call.auth?.type !== "google" || !call.auth.key || call.auth.key.trimStart().startsWith("{")) return call;
  throwawayKey ??= JSON.stringify({
    client_email: "test@example.test",
    private_key: generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({
      type: "pkcs8",
      format: "pem",
    }),
  });
  return { ...call, auth: { ...call.auth, key: throwawayKey } };
}
