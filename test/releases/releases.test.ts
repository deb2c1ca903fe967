// What each release stored must open, whole, and what it answered must still be answered. capture.mjs makes a fixture.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { move } from "../../runtime/host/index.js";
import { loadBackup } from "../../runtime/store/index.js";
import { MIGRATIONS } from "../../runtime/store/migrations/index.js";
import { folder } from "../support/folder.js";
import { apiAt, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { service } from "../support/service.js";
import { DIALECTS, emptyDatabase } from "../support/store.js";

const FIXTURES = join(import.meta.dirname, "fixtures");
const MOVED = "sqlite, moved to postgres,";
const cases = readdirSync(FIXTURES).flatMap((version) => DIALECTS.map((dialect) => [version, dialect]));
cases.push(["9", MOVED]);

/** The data as that release left it, not yet migrated. */
async function dataOf(version, dialect) {
  const where = { folder: folder(), database: await emptyDatabase(dialect) };
  const file = (name) => join(FIXTURES, version, name);
  if (dialect === "postgres")
    await loadBackup(file("backup.gz"), where, async () => {}, MIGRATIONS.slice(0, Number(version)));
  else writeFileSync(join(where.folder, "jobwright.db"), gunzipSync(readFileSync(file("jobwright.db.gz"))));
  if (dialect === MOVED) await move(where);
  return where;
}

test.each(cases)("a database of version %s on %s opens, and its runs go on", async (version, dialect) => {
  const stored = JSON.parse(readFileSync(join(FIXTURES, version, "stored.json"), "utf8"));
  const { runs, secretKey, password } = stored;
  const reports = await service(() => ({ json: { state: "done" } }));
  const env = { PATH: process.env.PATH, SERVICE: reports.url, MENDED: "yes" };
  const host = await localHost("sqlite", { ...(await dataOf(version, dialect)), secretKey, env, history: 1e13 });

  for (const [path, answer] of Object.entries(stored.answers))
    expect(await host.ok("GET", path), path).toMatchObject(answer);
  const { paths } = await host.ok("GET", "/openapi.json");
  expect(stored.routes.map((route) => route.split(" ")).filter(([verb, path]) => !paths[path]?.[verb])).toEqual([]);
  expect(await host.output(runs.greeted)).toContain("Hello Zürich");
  expect(await host.ok("GET", "/permissions/job/archive")).toMatchObject({ owner: "token:JOBWRIGHT_ADMIN_TOKEN" });
  await host.ok("POST", "/login", { name: "keeper", password });

  expect(await host.ended(runs.polling)).toMatchObject({ status: "ok" });
  expect(reports.requests.map(({ line, headers }) => [line, headers.authorization])).toEqual([
    ["GET /exports/7", "Bearer the-stored-token"],
  ]);

  await apiAt(host.url, stored.token).act(runs.failed, "restart");
  await until(async () => (await host.ok("GET", "/runs?job=archive&status=ok")).items.length === 1);
  expect(await host.get(runs.failed)).toMatchObject({ status: "ok" });
});
