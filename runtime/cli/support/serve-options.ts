// From the flags and the environment of `serve` to settings.
import { isIP } from "node:net";
import { join, resolve } from "node:path";
import { parseTime } from "../../calendar/index.js";
import type { ServerOptions } from "../../api/index.js";
import { isWithin } from "../../calls/index.js";
import { DURATION_HINT, Refusal, parseDuration } from "../../definitions/index.js";
import { checkZone } from "../../expressions/index.js";
import { DEFAULT_HOST_LIMITS, type HostSettings } from "../../host/index.js";
import { readText } from "../../runner/index.js";
import { previousPort } from "../../supervisor/index.js";
import { type DataOptions, whereOf } from "./data-options.js";
import { type OidcOptions, oidcSettings } from "./oidc-options.js";
import { type LimitOptions, changedLimits, portOf } from "./options.js";

/** Of hosts and workers alike. */
export interface ProcessOptions extends DataOptions, LimitOptions {
  readonly name?: string;
  readonly queuedOnly?: boolean;
  readonly absence: string;
  readonly runAs?: string;
  readonly work?: string;
  readonly drain: string;
  readonly logLevel: string;
  readonly supervise?: string | true;
}

export interface ServeOptions extends ProcessOptions, OidcOptions {
  readonly port: string;
  readonly host: string;
  readonly publicUrl?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly trustProxy?: readonly string[];
  readonly history: string;
  readonly zone?: string;
  readonly newDay?: string;
  readonly openMetrics?: boolean;
  readonly sample?: boolean;
}

const WORKER_NAME = /^[a-z0-9][\w.-]{0,63}$/i;
const LARGEST_PEM = 1024 * 1024;
const OWN_VARIABLES =
  /^JOBWRIGHT_(ADMIN_TOKEN|SECRET_KEY|DATA|DATABASE|TLS_PASSPHRASE|OIDC_CLIENT_SECRET|TOKEN|SUPERVISED_PORT|CHECKPOINT\w*)$/;

/** Throws a Refusal or InvalidInput. */
export function hostSettings(options: ServeOptions): HostSettings {
  const { zone, logLevel } = options;
  if (zone !== undefined) checkZone(zone);
  const newDay = parseTime(options.newDay ?? "00:00");
  if (newDay === undefined)
    throw new Refusal(`--new-day takes a time such as 07:00, but was given "${options.newDay ?? ""}"`);
  return {
    ...processSettings(options, oidcSettings(options)),
    zone,
    newDay,
    history: durationOf("--history", options.history),
    publicUrl: options.publicUrl === undefined ? undefined : publicUrlOf(options.publicUrl),
    logsRequests: logLevel === "debug",
  };
}

/** Throws a Refusal or InvalidInput. */
export function processSettings(options: ProcessOptions, oidc?: HostSettings["oidc"]): HostSettings {
  const { runAs, name, queuedOnly } = options;
  const where = whereOf(options);
  const work = resolve(options.work ?? (runAs === undefined ? join(where.folder, "work") : `${where.folder}-work`));
  if (runAs !== undefined && isWithin(where.folder, work))
    throw new Refusal("with --run-as, the --work folder must lie outside the data folder");
  if (isWithin(work, where.folder)) throw new Refusal("the data folder cannot lie within the --work folder");
  if (name !== undefined && !WORKER_NAME.test(name))
    throw new Refusal(`--name takes up to 64 letters, digits, ".", "-" and "_", and starts with a letter or a digit`);
  if (queuedOnly && where.database === undefined)
    throw new Refusal("--queued-only needs --database: on SQLite, no other process can take the jobs without a queue");
  const settings = { ...where, oidc, adminToken: process.env.JOBWRIGHT_ADMIN_TOKEN || undefined };
  // Also under another name, as in --database "$DATABASE_URL".
  const copies = [settings.secretKey, settings.adminToken, settings.database, settings.oidc?.clientSecret].filter(
    (text) => text !== undefined,
  );
  const isOwn = (name: string, value = ""): boolean =>
    OWN_VARIABLES.test(name) ||
    (where.database !== undefined && name === "PGPASSWORD") ||
    copies.some((copy) => value.includes(copy));
  return {
    ...settings,
    work,
    runAs,
    name,
    queuedOnly,
    patience: durationOf("--absence", options.absence),
    env: Object.fromEntries(Object.entries(process.env).filter(([name, value]) => !isOwn(name, value))),
    limits: changedLimits(DEFAULT_HOST_LIMITS, options),
    history: Infinity,
  };
}

function publicUrlOf(written: string): string {
  const url = /^https?:\/\/[^\s@?#]+$/i.test(written) && URL.canParse(written) ? new URL(written) : undefined;
  if (!url) throw new Refusal("--public-url takes a URL such as https://jobs.example, with no user, query or fragment");
  return url.href.replace(/\/+$/, "");
}

/** What no log or crash report may hold. */
export function secretsOf({ secretKey, adminToken, database, oidc }: HostSettings): string[] {
  const password = /^[^/]*\/\/[^/:@]*:([^@]+)@/.exec(database ?? "")?.[1];
  return [secretKey, adminToken, password, oidc?.clientSecret, process.env.JOBWRIGHT_TLS_PASSPHRASE].filter(
    (text) => text !== undefined,
  );
}

export async function serverOptions({
  port,
  host,
  tlsCert,
  tlsKey,
  trustProxy,
  openMetrics,
}: ServeOptions): Promise<ServerOptions> {
  const stranger = trustProxy?.find((each) => !isIP(each.replace(/\/\d+$/, "")));
  if (stranger !== undefined)
    throw new Refusal(`--trust-proxy takes an IP address or a subnet, but was given "${stranger}"`);
  const options = { address: host, port: portOf(port) || (previousPort() ?? 0), trustProxy, openMetrics };
  if (tlsCert === undefined && tlsKey === undefined) return options;
  if (tlsCert === undefined || tlsKey === undefined) throw new Refusal("HTTPS needs both --tls-cert and --tls-key");
  const [cert, key] = [await readText(tlsCert, LARGEST_PEM), await readText(tlsKey, LARGEST_PEM)];
  return { ...options, tls: { cert, key, passphrase: process.env.JOBWRIGHT_TLS_PASSPHRASE } };
}

export function durationOf(flag: string, text: string): number {
  const duration = parseDuration(text);
  if (duration === undefined)
    throw new Refusal(`${flag} takes a duration, but was given "${text}"`, { fix: DURATION_HINT });
  return duration;
}
