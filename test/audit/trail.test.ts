import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { Client } from "../../runtime/client.js";
import { backUp, restore } from "../../runtime/host/index.js";
import { recordEvent, recordEvents } from "../../runtime/store/index.js";
import { jobwright } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, plugin } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { DIALECTS, emptyDatabase } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

describe.each(DIALECTS)("on %s", (dialect) => {
  test("entries are filtered, kept through pruning, and shown to those who may see them", async () => {
    const documents = [work("pay/send"), work("pay-day"), document("folder", "pay")];
    const host = await virtualHost("2027-03-01T06:00:00Z", documents, { dialect, zone: "UTC", history: 3_600_000 });
    const client = new Client({ server: host.url(), token: ADMIN_TOKEN });
    const viewer = await host.as("viewer");
    const told = async (filter) => (await all(client.audit.list(filter, { pageSize: 2 }))).map((each) => each.summary);
    await host.pass("1d");
    const { id } = await client.submit({ job: "pay/send", with: { says: "hush" } }, { comment: "Überweisung 100%" });
    await host.rest();
    await host.start("pay/send");
    await host.pass("1d");
    await client.lifecycle.disable("job", "pay-day");
    await viewer.call("DELETE", "/jobs/pay-day");
    await host.call("POST", "/login", { name: "nobody", password: "not the right one" });

    expect((await host.call("GET", `/runs/${id}`)).status).toBe(404);
    const started = 'The admin token started a run of the job "pay/send".';
    expect(await all(client.audit.list({ subject: id }))).toMatchObject([
      { summary: started, comment: "Überweisung 100%", data: { with: ["says"] }, severity: "info" },
    ]);
    expect(await told({ text: "ÜBERWEISUNG 100% send" })).toEqual([started]);
    expect(await told({ text: "1_0" })).toEqual([]);
    expect(await told({ from: "2027-03-02", to: "2027-03-02" })).toEqual([started, started]);
    expect(await told({ type: "run", subject: "job/pay/send" })).toEqual([started, started]);
    expect(await told({ folder: "pay", type: "document.changed" })).toEqual([
      'The admin token created the folder "pay".',
      'The admin token created the job "pay/send".',
    ]);
    const refused = 'The token "viewer" was refused DELETE /jobs/pay-day. This needs the author role.';
    const disabled = 'The admin token disabled the job "pay-day", in revision 2.';
    expect(await told({ severity: "warning", from: "2027-03-03T00:00:00+01:00" })).toEqual([
      "Somebody at 127.0.0.1 failed to log in as an unknown user.",
      refused,
      disabled,
    ]);
    expect((await viewer.call("POST", "/apply?dryRun=true", "kind: folder\nname: tried")).status).toBe(403);
    await host.ok("POST", "/apply?dryRun=true", "kind: folder\nname: tried");
    expect(await told({ text: "tried" })).toEqual([]);
    expect(await told({ actor: "token:viewer" })).toEqual([refused]);
    const seen = await viewer.ok("GET", "/audit?severity=warning");
    expect(seen.items.map(({ summary }) => summary)).toEqual([refused, disabled]);

    await Promise.all(Array.from({ length: 65 }, () => viewer.call("POST", "/host/pause")));
    const refusals = await told({ actor: "token:viewer" });
    expect([refusals.length, refusals[0]]).toEqual([60, expect.stringContaining("Further refusals are not recorded")]);
    for (const query of ["from=March", "after=x", "severity=bad", "acter=ann"])
      expect((await host.call("GET", `/audit?${query}`)).status, query).toBe(400);
    const long = await host.call("POST", "/host/pause", undefined, { "jobwright-comment": "x".repeat(1001) });
    expect([long.status, (await host.ok("GET", "/host")).paused]).toEqual([400, null]);
  });

  test("the database refuses to change the trail, and the chain shows what gets past that", async () => {
    const first = await localHost(dialect);
    const deeds = Array.from({ length: 300 }, (_, index) => ({
      at: 1_700_000_000_000 + index,
      type: "variable.set",
      subject: `variable/v${index}`,
      actor: "ann",
      data: { odd: "\0\ud800" },
    }));
    await first.host.services.store.write((tx) => recordEvents(tx, deeds));
    const { head, ...verdict } = await first.ok("POST", "/audit/verify");
    expect(verdict).toEqual({ intact: true, entries: 300, archived: 0, faults: [] });

    // The oldest go into a file, and the chain goes on from there.
    const archive = (before) => first.call("POST", "/audit/archive", { before: new Date(before).toISOString() });
    expect((await archive(Date.now())).status).toBe(400);
    await archive(deeds[1].at);
    const { json: archived } = await archive(deeds[3].at);
    const text = gunzipSync(readFileSync(join(first.settings.folder, archived.file))).toString();
    const moved = text
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(moved).toMatchObject([{ number: 2, subject: "variable/v1" }, { number: 3 }]);
    const [told] = (await first.ok("GET", "/audit?type=audit.archived")).items;
    expect(told.data).toEqual({ ...archived, through: 3, sha256: createHash("sha256").update(text).digest("hex") });
    const subjects = (await first.ok("GET", "/events")).items.map(({ subject }) => subject);
    expect(subjects.find((subject) => subject.startsWith("variable/"))).toBe("variable/v3");
    expect((await archive(deeds[3].at)).json).toEqual({ entries: 0, file: null, sha256: null });
    expect((await first.call("POST", "/audit/verify", { expect: `2:${moved[0].hash}` })).status).toBe(409);

    // It survives a backup, also into the other database.
    const file = join(folder(), "backup.gz");
    await backUp(first.settings, file);
    const where = { folder: folder(), database: await emptyDatabase(DIALECTS.find((other) => other !== dialect)) };
    await restore(file, { ...where, secretKey: first.settings.secretKey });
    const host = await first.again(where);
    const { store } = host.host.services;
    const run = (statement) => store.write((tx) => sql.raw(statement).execute(tx));
    const faults = async (body) => (await host.ok("POST", "/audit/verify", body)).faults.map(({ message }) => message);
    expect(await faults({ expect: head })).toEqual([]);
    expect(await faults({ expect: `3:${moved[1].hash}` })).toEqual([]);
    await run(`insert into "trailArchives" select 4, hash, hash from trail where number = 4`);
    expect(await faults()).toContain("The archive up to entry 4 was not made by this host.");
    expect((await host.call("POST", "/audit/archive", { before: "2024-01-01" })).status).toBe(409);
    await run(`delete from "trailArchives" where number = 4`);
    expect(await faults({ expect: head.replace(/^300/, "299") })).toEqual([expect.stringContaining("not the one")]);

    // Other events, such as a host's joining, come between those of the trail.
    const links = await store.read((db) => db.selectFrom("trail").select(["number", "eventId"]).execute());
    const eventOf = (entry) => links.find(({ number }) => number === entry).eventId;
    const edits = [
      `update events set comment = 'fine' where id = ${eventOf(5)}`,
      `delete from events where id = ${eventOf(10)}`,
      "delete from trail where number in (20, 21)",
      "update trail set name = 'other' where number = 30",
    ];
    for (const edit of [...edits, ...(store.dialect === "postgres" ? ["truncate events", "truncate trail"] : [])])
      await expect(run(edit), edit).rejects.toThrow("The audit trail cannot be changed");
    for (const trigger of ["events_update", "events_delete", "trail_update", "trail_delete"])
      await run(`drop trigger ${trigger}${store.dialect === "postgres" ? ` on ${trigger.split("_")[0]}` : ""}`);
    for (const edit of edits) await run(edit);
    await run(`delete from events where id in (${eventOf(20)}, ${eventOf(21)})`);
    const found = [
      "Entry 5 has been changed, or does not follow from the one before.",
      "The event of entry 10 has been removed.",
      "Entries 20 to 21 have been removed.",
      "Entry 30 has been changed, or does not follow from the one before.",
    ];
    expect(await faults()).toEqual(found);
    expect((await host.ok("GET", "/audit?severity=critical")).items[0].summary).toContain("tampered with");

    // Cut short, with a head that is made to fit as far as that can be done without the key.
    await run(`delete from events where id > ${eventOf(290)}`);
    await run("delete from trail where number > 290");
    await run("update facts set value = (select '290 ' || hash from trail where number = 290) where name = 'trail'");
    expect(await faults()).toEqual([...found, "The chain was not sealed at entry 290, where it ends."]);
    expect((await faults()).at(-1)).toMatch(/^Entry 291 has been changed/);
  });
});

test("the commands comment, list, compare, export and verify", async () => {
  const host = await localHost();
  const env = { JOBWRIGHT_SERVER: host.url, JOBWRIGHT_TOKEN: ADMIN_TOKEN };
  const run = async (...args) => (await jobwright(args, { env })).stdout;
  const connection = (key) => `kind: connection\nname: line\nplugin: sample\nvalues: { key: ${key} }`;
  await host.apply(
    plugin("connection: { key: { type: password } }\nsteps: [{ command: exit }]"),
    connection("first-key"),
  );
  await host.apply(connection("second-key"));
  expect(await run("disable", "connection", "line", "--comment", '=SUM(A1);@x "é"')).toBe(
    "The connection line is now disabled, in revision 3.\n",
  );
  const event = { at: Date.now(), type: "variable.set", subject: "variable/x", actor: "007" };
  await host.host.services.store.write((tx) => recordEvent(tx, event));
  const [difference, listed, csv, lines, verdict, nothing] = await Promise.all([
    run("diff", "connection", "line", "--from", "1"),
    run("audit", "--severity", "warning"),
    run("audit", "export"),
    run("audit", "export", "--format", "jsonl", "--type", "document"),
    run("audit", "verify"),
    run("audit", "archive", "--before", "2020-01-01"),
  ]);
  expect(difference).toMatch(/\+disabled: true\n.*\+ {2}key: "\*{6} \(changed\)"/s);
  expect(difference + csv + lines).not.toMatch(/first-key|second-key/);
  expect(listed).toContain('disabled the connection "line", in revision 3. Why: =SUM(A1);@x "é"');
  expect(csv).toMatch(/^\ufeffNumber,Time \(UTC\),.*\r\n/);
  expect(csv).toContain(`"'=SUM(A1);'@x ""é"""`);
  expect(csv).toContain(`"'007"`);
  expect(lines.split("\n", 1).map((line) => JSON.parse(line).comment)).toEqual(['=SUM(A1);@x "é"']);
  expect(verdict).toMatch(/^The audit trail is intact.*\n.*--expect: \d+:[\w-]{43}\n$/);
  expect(nothing).toBe("No entry is that old.\n");
  await host.ok("DELETE", "/connections/line");
  expect((await host.ok("GET", "/connections/line/difference?from=0&to=2")).parts).toMatchObject([
    { path: "connection/line", after: expect.stringContaining('key: "******"') },
  ]);
  expect((await host.call("GET", "/connections/line/difference?to=9")).status).toBe(404);
});
