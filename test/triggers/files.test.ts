import {
  appendFileSync,
  chmodSync,
  mkdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Client } from "../../runtime/client/index.js";
import { findFiles } from "../../runtime/host/triggers/file-search.js";
import { fileGuard } from "../../runtime/keeper/index.js";
import { Outage, readTrigger, storeCheck } from "../../runtime/store/index.js";
import { jobwright } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";
import { firings, startsOf, statusOf } from "./support.js";

const NOON = "2027-03-01T12:00Z";
const watching = (name, file, more, keys) => work(name, { triggers: [{ file, ...more }], ...keys });
const names = async (host, job) => (await firings(host, job, "File.")).map(({ Name }) => Name);

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a file fires once it has stopped growing, and again only if it is changed or replaced", async () => {
    const inbox = folder({ "notes.txt": "", ".hidden.csv": "1" });
    const file = join(inbox, "$(day) 1.csv");
    const host = await virtualHost(NOON, [watching("load", `${inbox}/*.csv`)], { dialect });
    expect(await statusOf(host, "load")).toEqual({
      job: "load",
      folder: null,
      name: null,
      type: "file",
      target: `${inbox}/*.csv`,
      status: "on",
      reason: `No file matches ${inbox}/*.csv`,
      firedAt: null,
      checkedAt: "2027-03-01T12:00:00.000Z",
      nextCheckAt: "2027-03-01T12:00:10.000Z",
    });
    for (const line of ["a\n", "b\n", "c\n"]) {
      appendFileSync(file, line);
      await host.pass("10s");
    }
    expect((await statusOf(host, "load")).reason).toBe(`${file} has yet to stay unchanged for 10s`);
    await host.restart();
    await host.pass("10s");
    expect(await firings(host, "load", "File.")).toEqual([
      {
        Action: "arrived",
        Path: file,
        Folder: inbox,
        Name: "$(day) 1.csv",
        Size: "6",
        ModifiedTime: expect.any(String),
      },
    ]);

    chmodSync(file, 0o400);
    await host.restart();
    await host.apply(watching("load", `${inbox}/*.csv`, {}, { paused: true }));
    await host.apply(watching("load", `${inbox}/*.csv`, { name: "named" }));
    await host.apply(watching("load", `${inbox}/*.c?v`, { name: "named" }));
    await host.pass("20s");
    expect((await statusOf(host, "load")).reason).toBe("No file is new");
    writeFileSync(join(inbox, "next"), "d\ne\nf\n");
    renameSync(join(inbox, "next"), file);
    await host.pass("20s");
    appendFileSync(file, "g\n");
    await host.pass("20s");
    expect(await startsOf(host, "load")).toEqual(["12:00:40", "12:01:20", "12:01:40"]);
  });

  test("a commit that fails, or whose answer is lost, neither loses nor doubles a firing", async () => {
    const inbox = folder();
    const host = await virtualHost(NOON, [watching("load", { path: `${inbox}/*`, stableFor: "0" })], { dialect });
    const id = await host.store.read((db) => db.selectFrom("triggers").selectAll().executeTakeFirst());
    const write = host.store.write;
    const fail = () => Promise.reject(new Outage(false));
    const faults = {
      undone: (action) => write((tx) => action(tx).then(fail)),
      unheard: (action) => write(action).then(fail),
    };
    for (const [name, fault] of Object.entries(faults)) {
      writeFileSync(join(inbox, name), "");
      host.store.write = (action) => ((host.store.write = write), fault(action));
      await host.pass("10s");
      expect(host.store.write).toBe(write);
      await host.pass("2s");
    }
    await host.pass("20s");
    expect(await names(host, "load")).toEqual(["undone", "unheard"]);

    // As two hosts would, which have made the same check.
    const row = await host.store.read((db) => readTrigger(db, id));
    const outcome = { dueAt: row.dueAt, checkedAt: 1, state: row.state, stalled: 0, reason: "\0" };
    const store = () => host.store.write((tx) => storeCheck(tx, row, outcome));
    expect([await store(), await store()]).toEqual([true, false]);
  });
});

test("files within the minimum interval wait their turn, also when the date in the path moves on", async () => {
  const inbox = folder({ "20270301/a": "" });
  const job = watching("load", "${inbox}/%%$ODATE/*", { minInterval: "60s", variables: { inbox } });
  const host = await virtualHost("2027-03-01T23:59:00Z", [job]);
  await host.pass("15s");
  writeFileSync(join(inbox, "20270301/b"), "");
  await host.pass("40s");
  expect((await statusOf(host, "load")).reason).toBe(`${inbox}/20270301/b waits for the minimum interval of 1m`);
  writeFileSync(join(inbox, "20270301/c"), "");
  await host.pass("2m");
  expect(await names(host, "load")).toEqual(["a", "b", "c"]);
  expect(await startsOf(host, "load")).toEqual(["23:59:10", "00:00:10", "00:01:10"]);
  expect((await statusOf(host, "load")).reason).toBe(`No file matches ${inbox}/20270302/*: the folder does not exist`);
});

test("size, age, depth and exceptions choose the files", async () => {
  const inbox = folder({ "old.csv": "12345", "young.csv": "12345", "x/y/tiny.csv": "1", "x/big.part": "12345" });
  const age = (name, minutes) => utimesSync(join(inbox, name), 0, Date.parse(NOON) / 1000 - minutes * 60);
  age("old.csv", 600);
  age("young.csv", 1);
  const host = await virtualHost(NOON, [
    watching("deep", { path: `${inbox}/**`, except: "*.part" }),
    watching("sized", { path: `${inbox}/*/y/tiny.csv`, minSize: "5" }),
    watching("aged", { path: `${inbox}/*.csv`, minAge: "90s", maxAge: "1h" }),
    watching("later", { path: `${inbox}/**/*.csv`, ignoreExisting: true }),
    watching("off", `${inbox}/*`, { enabled: false }),
    watching("paused", `${inbox}/*`, {}, { paused: true }),
  ]);
  await host.pass("30s");
  expect((await names(host, "deep")).sort()).toEqual(["old.csv", "tiny.csv", "young.csv"]);
  expect(await startsOf(host, "aged")).toEqual(["12:00:30"]);
  const first = await host.ok("GET", "/triggers?limit=4");
  const second = await host.ok("GET", `/triggers?after=${first.next}`);
  expect([...first.items, ...second.items].map(({ status, reason }) => `${status}: ${reason}`)).toEqual([
    `on: ${inbox}/old.csv is older than 1h`,
    "on: No file is new",
    "on: No file is new",
    "off: It is disabled",
    "off: The job is paused",
    `on: ${inbox}/x/y/tiny.csv is smaller than 5 bytes`,
  ]);
  appendFileSync(join(inbox, "x/y/tiny.csv"), "2345");
  await host.pass("20s");
  const all = await Promise.all(["sized", "later", "off", "paused"].map((job) => names(host, job)));
  expect(all).toEqual([["tiny.csv"], ["tiny.csv"], [], []]);
});

test("a share that is away fires nothing, a deleted file does, and one that is moved back is new", async () => {
  const root = folder({ "share/lock": "" });
  const [share, away] = [join(root, "share"), join(root, "away")];
  const host = await virtualHost(NOON, [
    watching("came", { path: `${share}/*`, stableFor: "0" }),
    document("folder", "went", { triggers: [{ file: { path: `${share}/lock`, on: "deleted" } }] }),
    work("went/tidy"),
  ]);
  const move = async (from, to) => (renameSync(from, to), host.pass("10s"));
  await move(share, away);
  await move(away, share);
  expect(await host.summary()).toEqual(["came ok"]);
  await move(join(share, "lock"), away);
  await move(away, join(share, "lock"));
  expect(await host.summary()).toEqual(["came ok", "went ok", "went/tidy ok", "came ok"]);
});

test("more files than one commit takes all fire", async () => {
  const inbox = folder(Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`${index}`, ""])));
  const triggers = [{ file: { path: `${inbox}/*`, stableFor: "0" } }];
  const host = await virtualHost(NOON, [document("job", "load", { dummy: true, triggers })]);
  expect(await host.runsOf("load")).toHaveLength(120);
});

test("a trigger that cannot look says why, and the data folder is out of its reach", async () => {
  const inbox = folder();
  const host = await virtualHost(NOON);
  const data = host.host().services.settings.folder;
  writeFileSync(join(data, "private"), "");
  symlinkSync(join(data, "private"), join(inbox, "file"));
  symlinkSync(data, join(inbox, "folder"));
  const paths = {
    listed: `${data}/*`,
    missing: `${data}/no/such`,
    linked: `${inbox}/*`,
    within: `${inbox}/*/*`,
    misspelt: `${inbox}/%%$ODTE/*`,
    unset: "${inbox}/*",
  };
  await host.apply(...Object.entries(paths).map(([name, path]) => watching(name, { path, stableFor: "0" })));
  const stalled = async () => (await host.ok("GET", "/triggers?stalled=true")).items.map(({ reason }) => reason);
  expect(await stalled()).toEqual([
    `It cannot check: cannot read ${data}: jobs may not read the host's data folder`,
    `It cannot check: cannot read ${data}/no: jobs may not read the host's data folder`,
    "It cannot check: %%$ODTE names no variable",
    "It cannot check: ${inbox} names no variable",
  ]);
  for (const [value, reason] of [
    [`${inbox}/*`, "cannot add a wildcard"],
    [`${inbox}/..`, 'cannot hold ".."'],
    [inbox, "No file matches"],
  ]) {
    await host.ok("PUT", "/server-variables/inbox", { value });
    await host.pass("10s");
    expect((await statusOf(host, "unset")).reason).toContain(reason);
  }
  expect(await host.runs()).toEqual([]);
  const { token } = await host.ok("POST", "/tokens", { name: "watcher", role: "viewer" });
  const types = [];
  for await (const { type } of new Client({ server: host.url(), token }).events({ subject: "job/unset" }))
    types.push(type);
  expect(types.slice(1)).toEqual(["trigger.stalled", "trigger.recovered"]);
  const env = { JOBWRIGHT_SERVER: host.url(), JOBWRIGHT_TOKEN: token };
  const { stdout } = await jobwright(["triggers", "--stalled"], { env });
  expect(stdout).toMatch(/^STARTS .*\nlisted .*\nmissing .*\nmisspelt +file \S+ +stalled +It cannot check: .*\n$/);
});

test("a search sees only the folders that the job's user could read", async () => {
  const root = folder({ "open/a": "", "closed/b": "" });
  for (const path of [root, join(root, "open")]) chmodSync(path, 0o755);
  chmodSync(join(root, "closed"), 0o700);
  const account = { name: "clerk", uid: 54321, gid: 54321, groups: [], home: "/" };
  const rules = {
    guardFile: fileGuard({ forbidden: [], allowed: [], account }),
    except: [],
    signal: new AbortController().signal,
  };
  expect((await findFiles(`${root}/**`, rules)).map(({ path }) => path)).toEqual([`${root}/open/a`]);
  for (const path of ["closed/b", "closed/none/b"])
    await expect(findFiles(`${root}/${path}`, rules)).rejects.toThrow("the user clerk may not read it");

  rmSync(join(root, "closed"), { recursive: true });
  mkdirSync(join(root, "deep/".repeat(40)), { recursive: true });
  await expect(findFiles(`${root}/**`, { ...rules, guardFile: undefined })).rejects.toThrow("limit of 32 folders");
});
