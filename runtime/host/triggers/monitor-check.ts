import { Refusal } from "../../definitions/index.js";
import { type Piece, Secrets, percentEncode, plainText } from "../../expressions/index.js";
import type { Auth, RestCall } from "../../pipeline/index.js";
import {
  type Conclusion,
  type MonitorDefinition,
  type MonitorState,
  type Occasion,
  type Probe,
  computerOf,
  intervalsOf,
  judgeHealth,
  judgeResponse,
  pageOf,
  testTime,
} from "../../scheduler/index.js";
import type { OpenAccount } from "../catalog/index.js";
import type { Scene } from "../runs/jobs.js";
import { judgeByScript } from "./monitor-script.js";
import { ping } from "./ping.js";
import { type Check, resolveTarget, sceneOfCheck } from "./surroundings.js";

/** Patterns are matched on the event loop. */
const LARGEST_RESPONSE = 1024 * 1024;
const LONGEST_ERROR = 500;

/** Tests the target, and gives what decides. Throws a Refusal or InvalidInput if no test can be made. */
export async function checkMonitor(
  check: Check,
  monitor: MonitorDefinition,
  state: MonitorState | undefined,
): Promise<(occasion: Occasion) => Conclusion<MonitorState>> {
  const { engine, row, signal } = check;
  const at = testTime(monitor, row.dueAt ?? 0, engine.clock.now());
  const scene = await sceneOfCheck(check);
  const pieces = await resolveTarget(check, scene, monitor.ping ?? monitor.url ?? "");
  const secrets = new Secrets();
  const target = monitor.ping === undefined ? pageOf(urlOf(pieces)) : computerOf(plainText(pieces));
  const result =
    monitor.ping === undefined
      ? await request(check, monitor, scene, target, secrets)
      : await ping(target, intervalsOf(monitor).timeout, engine.settings.env, signal);
  const probe = { ...result, error: result.error && secrets.mask(result.error).slice(0, LONGEST_ERROR) };
  return (occasion) => judgeHealth(monitor, state, { target: secrets.mask(target), at, probe }, occasion);
}

/** A value from run time can be the start of the URL. Anywhere else it stays one piece of text. */
function urlOf(pieces: readonly Piece[]): string {
  return pieces.reduce<string>(
    (url, piece) => url + (typeof piece === "string" ? piece : url === "" ? piece.text : percentEncode(piece.text)),
    "",
  );
}

async function request(
  check: Check,
  monitor: MonitorDefinition,
  scene: Scene,
  url: string,
  secrets: Secrets,
): Promise<Probe> {
  const { catalog, workplace, clock } = check.engine;
  const { env, folder, limits } = scene.surroundings;
  const { caller, transport, guardFile } = workplace.deskOf(scene.account?.runAs).world;
  const call: RestCall = {
    kind: "rest",
    method: "GET",
    url,
    headers: [["Cache-Control", "no-cache"]],
    auth: monitor.account === undefined ? undefined : authOf(await catalog.openAccount(monitor.account)),
    tls: monitor.tls && { ca: monitor.tls.ca, verify: monitor.tls.verify ?? true },
    timeout: intervalsOf(monitor).timeout,
    // What is past the limit is dropped.
    use: "none",
  };
  const context = {
    transport,
    guardFile,
    env,
    folder,
    secrets,
    now: clock.now,
    pluginFolder: folder,
    limits: { ...limits, response: LARGEST_RESPONSE },
    signal: check.signal,
  };
  const reply = await caller.send(call, context, () => undefined);
  if (reply.kind === "error") return { code: "NoResponse", error: reply.message };
  const { status, body } = reply;
  try {
    if (monitor.command === undefined) return judgeResponse(monitor, status, () => body.text());
    return await judgeByScript(check, monitor, { target: secrets.mask(url), status, body }, secrets);
  } finally {
    body.dispose();
  }
}

function authOf({ name, user, password, token }: OpenAccount): Auth {
  if (user !== undefined && password !== undefined) return { type: "basic", user, password, preemptive: true };
  if (token !== undefined) return { type: "bearer", token };
  throw new Refusal(`the account "${name}" has neither a user with a password nor a token`);
}
