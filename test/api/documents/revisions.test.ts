import { describe, expect, it } from "vitest";
import { eventsAfter } from "../../../runtime/store/index.js";
import { EXPORTER, connection, exportJob, job, testCatalog } from "../../support/catalog.js";
import { DIALECTS } from "../../support/store.js";

const outcomes = (changes) =>
  changes.map(({ kind, name, action, revision }) => `${kind} ${name} ${action} ${revision}`);

describe.each(DIALECTS)("on %s", (dialect) => {
  it("applies in any order, all or none, and records who changed what", async () => {
    const { apply, refused, send, services } = await testCatalog(dialect);
    expect(await refused(job("good"), job("bad", "plugin: absent"))).toEqual(['7: there is no plug-in "absent"']);
    const dry = await send("POST", "/apply?dryRun=true", job("good"));
    expect([dry.json.dryRun, ...outcomes(dry.json.changes)]).toEqual([true, "job good created 1"]);
    expect((await send("GET", "/jobs/good")).status).toBe(404);

    expect(outcomes(await apply(exportJob(), connection(), EXPORTER))).toEqual([
      "job export created 1",
      "connection prod created 1",
      "plugin exporter created 1",
    ]);
    const again = await apply(EXPORTER, connection(), exportJob("report: stock"));
    expect(outcomes(again)).toEqual([
      "plugin exporter unchanged 1",
      "connection prod unchanged 1",
      "job export updated 2",
    ]);
    expect(again[2].diff).toBe(
      "--- job/export\n+++ job/export\n@@ -2,4 +2,4 @@\n name: export\n plugin: exporter\n connection: prod\n-with: { report: sales }\n+with: { report: stock }\n",
    );
    const events = await services.store.read((db) => eventsAfter(db, 0, 10, { subject: "job/export" }));
    expect(events.map(({ type, actor, data }) => [type, actor, JSON.parse(data).revision])).toEqual([
      ["document.changed", "the-admin", 1],
      ["document.changed", "the-admin", 2],
    ]);
  });

  it("guards with ETags, keeps revisions, and counts on after a delete", async () => {
    const { send, get } = await testCatalog(dialect);
    const path = `/jobs/${encodeURIComponent("ventes/été 日本")}`;
    const put = (command, headers) => send("PUT", path, { command }, headers);
    expect((await put("one", { "if-match": "*" })).status).toBe(412);
    expect(await put("one", { "if-none-match": "*" })).toMatchObject({
      status: 201,
      etag: '"1"',
      json: { kind: "job", name: "ventes/été 日本", updatedBy: "the-admin" },
    });
    expect((await put("two", { "if-none-match": "*" })).status).toBe(412);
    expect(await put("two", { "if-match": '"1"' })).toMatchObject({ status: 200, etag: '"2"' });
    expect((await put("three", { "if-match": '"1"' })).status).toBe(412);
    expect((await send("DELETE", path, undefined, { "if-match": '"1"' })).status).toBe(412);
    expect((await send("DELETE", path)).status).toBe(204);
    expect([(await send("GET", path)).status, (await send("DELETE", path)).status]).toEqual([404, 404]);
    expect(await put("four")).toMatchObject({ status: 201, etag: '"3"' });

    const first = await get(`${path}/revisions?limit=2`);
    const second = await get(`${path}/revisions?after=${first.next}`);
    expect([...first.items, ...second.items].map(({ revision }) => revision)).toEqual([3, 2, 1]);
    expect((await get(`${path}/revisions/1`)).command).toBe("one");
    for (const wrong of ["4", "0", "x", "99999999999"])
      expect((await get(`${path}/revisions/${wrong}`)).status).toBe(404);
    expect((await send("PUT", path, job("other"))).json.detail).toContain("the name differs");
    expect((await send("PUT", "/variables/x", job("x"))).json.detail).toContain('the address is for kind "variables"');
  });

  it("lists by pages and folders, and deletes nothing that is in use", async () => {
    const { apply, send, get } = await testCatalog(dialect);
    await apply(
      EXPORTER,
      connection(),
      exportJob(),
      ...["a/1", "a/b/2", "a-b/3", "A/4", "a0"].map((name) => job(name)),
    );
    const names = ({ items }) => items.map(({ name }) => name);
    expect(names(await get("/jobs?folder=a"))).toEqual(["a/1", "a/b/2"]);
    const first = await get("/jobs?limit=4");
    const second = await get(`/jobs?after=${encodeURIComponent(first.next)}`);
    expect([names(first), names(second), second.next]).toEqual([
      ["A/4", "a-b/3", "a/1", "a/b/2"],
      ["a0", "export"],
      null,
    ]);

    expect((await send("DELETE", "/plugins/exporter")).json).toMatchObject({
      status: 409,
      detail: 'The plug-in "exporter" is used by the connection "prod" and the job "export".',
    });
    for (const path of ["/jobs/export", "/connections/prod", "/plugins/exporter"])
      expect((await send("DELETE", path)).status).toBe(204);
  });

  it("loses no update and leaves no dangling reference when requests race", async () => {
    const { apply, offer, send, get } = await testCatalog(dialect);
    const written = await Promise.all(Array.from({ length: 12 }, (_, n) => apply(job("one", `command: echo ${n}`))));
    expect(new Set(written.map(([{ revision }]) => revision)).size).toBe(12);
    const guarded = await Promise.all(
      Array.from({ length: 6 }, (_, n) => send("PUT", "/jobs/one", { command: `say ${n}` }, { "if-match": '"12"' })),
    );
    expect(guarded.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412, 412]);

    const rivals = await Promise.all(
      ["a", "b", "c"].map((name) => offer(`kind: variables\nname: ${name}\nvalues: { x: 1 }`)),
    );
    expect(rivals.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
    for (let round = 0; round < 5; round++) {
      await apply(EXPORTER, connection());
      const [made, deleted] = await Promise.all([offer(exportJob()), send("DELETE", "/connections/prod")]);
      expect(["200 409", "400 204"]).toContain(`${made.status} ${deleted.status}`);
      expect((await get("/jobs/export")).kind).toBe(made.status === 200 ? "job" : undefined);
      await send("DELETE", "/jobs/export");
    }
  });

  it("takes 5,000 jobs in one apply, and a small apply meanwhile", async () => {
    const { apply, refused, get } = await testCatalog(dialect);
    const jobs = Array.from({ length: 5000 }, (_, n) => exportJob(`report: r${n}`, `many/${n}`));
    const large = apply(EXPORTER, connection(), ...jobs);
    expect(await Promise.race([large.then(() => "large"), apply(job("small")).then(() => "small")])).toBe("small");
    expect(await large).toHaveLength(5002);
    expect((await get("/jobs/many%2F4999")).with).toEqual({ report: "r4999" });
    const problems = await refused(EXPORTER.replace("report:", "title:"));
    expect([problems.length, problems.at(-1)]).toEqual([201, "undefined: there are more problems than these 200"]);
  });
});
