import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { Access, KEY_FILE, RESTORED, backUp, openVault, restore } from "../../runtime/host/index.js";
import { enrol } from "../../runtime/host/machines/moves.js";
import { allMachines, eventsAfter, openStore, readFact } from "../../runtime/store/index.js";
import { folder } from "../support/folder.js";
import { emptyDatabase, testServices } from "../support/store.js";

const CHEAP = { N: 16, r: 8, p: 1 };
const ANN = { name: "ann", password: "seven green lanterns" };
const runsOf = (store) => store.read((db) => db.selectFrom("runs").selectAll().orderBy("id").execute());

/** A backup of a running host that has a key file, a login, a token and some runs. */
async function backedUp(dialect) {
  const services = await testServices(dialect);
  const { store, settings } = services;
  const vault = await openVault(store, { folder: settings.folder });
  const access = new Access({ ...services, vault }, CHEAP);
  const login = await access.setUp({ secret: await access.setupSecret(), ...ANN }, "");
  const { token } = await access.tokens.create({ name: "ci", role: "operator" }, login.principal);
  const sealed = vault.seal("a stored secret", "here");
  const common = { createdAt: 2 ** 41, createdBy: "ann", version: 1, attempt: 1, reason: "Its own" };
  const rest = { outputSize: 0, gapStart: 0, gapEnd: 0, details: "{}", input: sealed, progress: sealed };
  const runs = [
    { id: "a", status: "ok", endedAt: 2 ** 42 },
    { id: "b", status: "running" },
    { id: "c", status: "waiting", held: "ann said so" },
  ].map((run) => ({ ...common, ...rest, ...run }));
  await store.write((tx) => tx.insertInto("runs").values(runs).execute());
  await store.write((tx) => enrol(tx, { id: "fleet", queue: "burst" }, "burst-1", 0));
  const file = join(folder(), "backup.gz");
  await backUp(settings, file);
  return { services, file, login, token, secretKey: readFileSync(join(settings.folder, KEY_FILE), "utf8") };
}

test.each([
  ["sqlite", "postgres"],
  ["postgres", "sqlite"],
])("a host on %s comes back on %s: paused, with unfinished runs held and nobody logged in", async (from, to) => {
  const { services, file, login, token, secretKey } = await backedUp(from);
  expect(gunzipSync(readFileSync(file)).toString()).not.toMatch(
    new RegExp(`${secretKey.trim()}|${token}|a stored secret`),
  );
  const where = { folder: join(folder(), "new"), database: await emptyDatabase(to) };
  const { takenAt, held } = await restore(file, { ...where, secretKey, keepKey: true });
  expect([where.folder, join(where.folder, KEY_FILE)].map((path) => statSync(path).mode & 0o777)).toEqual([
    0o700, 0o600,
  ]);

  const store = await openStore(where);
  onTestFinished(() => store.close());
  const [[ended, running, onHold], after] = [await runsOf(services.store), await runsOf(store)];
  const restored = { ...running, held: RESTORED, status: "waiting", reason: `On hold: ${RESTORED}` };
  expect([held, after]).toEqual([1, [ended, restored, onHold]]);
  expect(await store.read((db) => readFact(db, "paused"))).toMatch(new RegExp(`taken at ${takenAt}.*jobwright resume`));
  expect((await store.read((db) => eventsAfter(db, 0, 10))).at(-1)).toMatchObject({ id: 5, type: "host.restored" });
  expect(await store.read(allMachines)).toMatchObject([{ state: "unclaimed", sentAt: expect.any(Number) }]);

  const vault = await openVault(store, where);
  expect(vault.open(after[0].input, "here")).toBe("a stored secret");
  const { logins, tokens } = new Access({ ...services, store, vault }, CHEAP);
  expect(await logins.identify(login.secret)).toBeUndefined();
  expect([(await tokens.identify(token)).role, (await logins.logIn(ANN, "")).principal.role]).toEqual([
    "operator",
    "admin",
  ]);
});

test("the key is checked before anything is written, and is stored only if asked", async () => {
  const { file, secretKey } = await backedUp("sqlite");
  const where = { folder: join(folder(), "new") };
  const wrong = { ...where, secretKey: "some other long key" };
  await expect(restore(file, where)).rejects.toMatchObject({
    message: expect.stringContaining("is missing"),
    fix: expect.stringContaining("--key-file"),
  });
  await expect(restore(file, wrong)).rejects.toThrow(/key in JOBWRIGHT_SECRET_KEY is not the one/);
  await expect(restore(file, { ...wrong, keepKey: true })).rejects.toThrow(/key in the given key file is not the one/);
  expect(existsSync(where.folder)).toBe(false);
  await restore(file, { ...where, secretKey });
  await expect(restore(file, { ...where, secretKey, keepKey: true })).rejects.toThrow(/has data already/);
  expect(readdirSync(where.folder)).not.toContain(KEY_FILE);
});

test("a key file in the data folder is used, and never replaced", async () => {
  const { file, secretKey } = await backedUp("sqlite");
  expect(await restore(file, { folder: folder({ [KEY_FILE]: secretKey }) })).toMatchObject({ held: 1 });
  const other = folder({ [KEY_FILE]: "some other long key" });
  await expect(restore(file, { folder: other, secretKey, keepKey: true })).rejects.toThrow(
    /secret\.key is not the one/,
  );
  expect(readFileSync(join(other, KEY_FILE), "utf8")).toBe("some other long key");
});
