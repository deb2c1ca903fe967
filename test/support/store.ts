import { randomUUID } from "node:crypto";
import { join } from "node:path";
import pg from "pg";
import { expect, inject, onTestFinished } from "vitest";
import { DEFAULT_HOST_LIMITS, Vault } from "../../runtime/host/index.js";
import { systemClock } from "../../runtime/runner/index.js";
import { openStore } from "../../runtime/store/index.js";
import { folder } from "./folder.js";

/** For `describe.each`. */
export const DIALECTS = ["sqlite", "postgres"];

function server() {
  // Given no URL, the driver would look for a server elsewhere.
  return inject("postgres") ?? expect.unreachable("The tests' PostgreSQL was not started");
}

export async function onPostgres(sql) {
  const client = new pg.Client(`${server()}/postgres`);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** The URL of a new, empty database; undefined for SQLite. */
export async function emptyDatabase(dialect) {
  if (dialect === "sqlite") return undefined;
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await onPostgres(`create database ${name}`);
  onTestFinished(() => onPostgres(`drop database ${name} with (force)`));
  return `${server()}/${name}`;
}

export async function testSettings(dialect = "sqlite", { limits, ...changes } = {}) {
  const data = folder();
  return {
    folder: data,
    work: join(data, "work"),
    database: await emptyDatabase(dialect),
    secretKey: "a key for tests alone",
    env: { PATH: process.env.PATH },
    limits: { ...DEFAULT_HOST_LIMITS, ...limits },
    history: 90 * 86_400_000,
    zone: "UTC",
    ...changes,
  };
}

/** A log that keeps its entries. */
export function testLog() {
  const entries = [];
  const at = (level) => (fields, message) => entries.push({ level, message, ...fields });
  return { entries, debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

let vault;

/** What the parts of a host stand on, with a new database. */
export async function testServices(dialect = "sqlite", { clock = systemClock, ...changes } = {}) {
  const settings = await testSettings(dialect, changes);
  const store = await openStore(settings);
  onTestFinished(() => store.close());
  return { settings, store, vault: (vault ??= new Vault(settings.secretKey, "salt")), clock, log: testLog() };
}
