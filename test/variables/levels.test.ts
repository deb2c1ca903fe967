import { describe, expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";
import { MONDAY, refusal, said, setOnServer, values, variablesOf } from "./support.js";

describe.each(DIALECTS)("on %s", (dialect) => {
  test("each level comes before the next, and a run keeps what it used", async () => {
    const names = [..."abcdefghi"];
    /** A level sets its own letter, and all those of the levels before it. */
    const upTo = (last, value) =>
      Object.fromEntries(names.slice(0, names.indexOf(last) + 1).map((name) => [name, value]));
    const host = await virtualHost(
      MONDAY,
      [
        document("account", "clerk", { variables: upTo("a", "account") }),
        work("f/g/job", {
          says: "${a} %%b {{var.c}} ${d} ${e} ${f} ${g} ${h} ${i} %%\\a %%\\\\a",
          variables: upTo("c", "job"),
          needs: "f/first",
        }),
        document("folder", "f/g", { variables: upTo("d", "inner") }),
        values("f/g/set", upTo("e", "inner-set")),
        work("f/first", { on: [{ when: "succeeded", set: upTo("f", "run") }] }),
        document("folder", "f", {
          account: "clerk",
          variables: upTo("g", "outer"),
          on: [{ when: "ended", notify: "{{var.f}} {{var.b}} {{var.none}}" }],
        }),
        values("all", { ...upTo("i", "all"), unused: "x" }),
      ],
      { dialect, history: 3_600_000 },
    );
    for (const name of Object.keys(upTo("h"))) await setOnServer(host, name, "server");
    const folderRun = await host.start({ folder: "f", variables: upTo("b", "given") });
    const [run] = await host.runsOf("f/g/job");
    expect(run.parameters.said).toBe("account given job inner inner-set run outer server all server inner");
    await setOnServer(host, "h", "later");
    expect((await variablesOf(host, run)).slice(2)).toEqual([
      "a=account account",
      "b=given submission",
      "c=job job",
      "d=inner folder",
      "e=inner-set variables",
      "f=run folder-run",
      "g=outer folder",
      "h=server server",
      "i=all variables",
    ]);
    const { items } = await host.ok("GET", "/events?limit=500");
    expect(items.find(({ type }) => type === "run.notified").data.message).toBe("run given {{var.none}}");
    // Outside that folder run, nothing is left of what was set for it.
    expect(await said(host, { job: "f/g/job", runNow: true })).toContain("inner-set outer outer later");

    await host.start({ folder: "f" });
    await host.pass("80m");
    const scopes = await host.store.read((db) => db.selectFrom("runVariables").select("scope").distinct().execute());
    expect(scopes.map(({ scope }) => scope)).not.toContain(folderRun.id);
    expect(scopes).toHaveLength(2);
  });
});

test("a locked variable holds, and a required one must be overridden", async () => {
  const host = await virtualHost(MONDAY, [
    values("all", { ledger: { value: "/srv", locked: true }, open: "x" }),
    document("folder", "sales", { variables: { region: { required: true }, team: "ops" } }),
    work("sales/export", {
      says: "${ledger}",
      variables: { open: "y" },
      on: [{ when: "failed", set: { page: "{{var.team}}" } }],
    }),
    work("lead", {
      on: [
        { when: "ended", start: ["sales/export", { job: "sales/export", variables: { region: "n", ledger: "/tmp" } }] },
      ],
    }),
    work("sales/follow", {
      says: "${region} ${Trigger.Name}",
      triggers: [{ job: "lead", on: "ended", variables: { region: "%%$ODATE", "Trigger.Name": "mine" } }],
    }),
  ]);
  const submit = (variables) => refusal(host, "POST", "/runs", { job: "sales/export", variables });
  expect(await submit()).toContain("'region' is required by the folder 'sales'");
  expect(await submit({ region: "n", ledger: "/" })).toContain("'ledger' is locked by the variables 'all'");
  expect(await submit({ region: "n".repeat(70_000) })).toContain("more than 65536 characters");
  expect(await submit({ "a{": "" })).toContain("cannot be the name");
  expect(await refusal(host, "PUT", "/server-variables/ledger", { value: "/" })).toContain("is locked");
  const apply = (text) => refusal(host, "POST", "/apply", text);
  expect(await apply("kind: job\nname: x\ncommand: x\nvariables: { ledger: y }")).toMatch(
    /is locked.*"line":4|"line":4.*is locked/,
  );
  expect(await apply(values("all", { open: { locked: true } }))).toContain("so the job 'sales/export' cannot set it");
  expect(await apply(document("account", "a", { variables: { x: { required: true } } }))).toContain(
    "cannot be required",
  );
  expect(await apply(work("x", { says: "{{var.a|upper}}" }))).toContain("is not a filter");
  expect(await apply(values("more", { open: "z" }))).toContain("already set for all runs");

  await host.start("lead");
  const [failed, ok] = (await host.runsOf("sales/export")).sort((a, b) => a.status.localeCompare(b.status));
  expect(failed).toMatchObject({ status: "failed", startedAt: null, reason: expect.stringContaining("is required") });
  expect(await variablesOf(host, ok)).toEqual(["ledger=/srv variables", "region=n action", "team=ops folder"]);
  expect((await host.ok("GET", "/server-variables")).items).toMatchObject([{ name: "page", value: "ops" }]);
  expect((await host.runsOf("sales/follow"))[0].parameters.said).toBe("20270301 lead");
});

test("variables are resolved once nothing keeps a run waiting, and again only if they ask for it", async () => {
  const time = '@now("HH:mm")';
  const host = await virtualHost(MONDAY, [
    values("all", { again: { resolveOnRerun: true }, stamp: { value: time, resolveOnRerun: true }, copy: "${stamp}" }),
    work("retried", { says: "${once} ${again} ${stamp} ${copy} %%RUNCOUNT", retries: { max: 1, every: "5m" } }),
    work("steady", { says: `\${copy} ${time} %%RUNCOUNT`, retries: { max: 1, every: "5m" } }),
    work("plain"),
    work("after", { needs: { job: "plain", instance: "latest-since-variable", variable: "since" } }),
  ]);
  const setBoth = async (value) => {
    for (const name of ["once", "again"]) await setOnServer(host, name, value);
  };
  host.failing.add("retried").add("steady");
  await setBoth("accepted");
  const [{ id }, steady] = [await host.start({ job: "retried", hold: true }), await host.start("steady")];
  await setBoth("released");
  await host.act(id, "release");
  await setBoth("retried");
  await host.restart();
  await host.pass("6m");
  expect(await variablesOf(host, { id })).toEqual([
    "again=retried server",
    "copy=08:00 variables",
    "once=released server",
    "stamp=08:05 variables",
  ]);
  host.failing.clear();
  await setBoth("restarted");
  for (const run of [id, steady.id]) await host.act(run, "restart");
  expect((await host.get(id)).parameters.said).toBe("released restarted 08:06 08:00 3");
  expect((await host.get(steady.id)).parameters.said).toBe("08:00 08:00 1");

  await host.start("plain");
  const after = await host.start("after");
  expect(after.reason).toContain("holds no date and time");
  await setOnServer(host, "since", "2027-03-01");
  expect((await host.get(after.id)).status).toBe("ok");
});

test("a report says where each comes from and is used, and setting one is an operator's audited deed", async () => {
  const host = await virtualHost(MONDAY, [
    values("all", { site: { value: "a", description: "Where" }, file: "${site}.csv" }),
    document("account", "clerk", { variables: { login: "%%site" } }),
    document("folder", "s", { account: "clerk", variables: { site: "b" } }),
    work("s/t/one", { says: "{{var.site}}", variables: { site: "c" } }),
    work("other", { says: "${site}", triggers: [{ file: "/in/${site}/*", enabled: false }] }),
  ]);
  const [viewer, operator] = [await host.as("viewer"), await host.as("operator")];
  const site = async (path) => (await viewer.ok("GET", path)).items.find(({ name }) => name === "site");
  const places = ({ first }) => first.map(({ name, path }) => `${name} ${path}`);
  expect((await viewer.call("PUT", "/server-variables/site", { value: "d" })).status).toBe(403);
  await setOnServer(operator, "site", "d");
  expect(await site("/jobs/s%2Ft%2Fone/variables")).toMatchObject({
    value: "c",
    description: "Where",
    from: { kind: "job", name: "s/t/one" },
    overrides: [{ value: "b" }, { value: "d", from: { kind: "server" } }, { value: "a" }],
  });
  const inFolder = await site("/folders/s%2Ft/variables?uses=true");
  expect(places(inFolder.usedIn)).toEqual(["s/t/one with.says", "clerk variables.login"]);
  const everywhere = await site("/host/variables?uses=true");
  expect(places(everywhere.overriddenIn)).toEqual(["s variables", "s/t/one variables"]);
  expect(everywhere.usedIn.count).toBe(5);
  expect(places(everywhere.usedIn)).toContain("other triggers.0.file");

  for (const value of ["x".repeat(70_000), "a\0"])
    expect((await operator.call("PUT", "/server-variables/site", { value })).status).toBe(400);
  expect((await viewer.call("DELETE", "/server-variables/site")).status).toBe(403);
  await operator.ok("DELETE", "/server-variables/site");
  for (const path of ["/jobs/none/variables", "/folders/none/variables", "/runs/none/variables"])
    expect((await viewer.call("GET", path)).status).toBe(404);
  expect((await operator.call("DELETE", "/server-variables/site")).status).toBe(404);
  const { items } = await host.ok("GET", "/events?limit=500");
  expect(items.filter(({ type }) => type.startsWith("variable."))).toMatchObject([
    { type: "variable.set", actor: expect.stringContaining("operator") },
    { type: "variable.removed" },
  ]);
});

test("dates count by the job's own zone, schedule and business date", async () => {
  const says = {
    "%%$ODATE %%RDATE %%DATE %%TIME": "20270310 270228 270301 170000",
    "%%$PREV %%NEXT %%JOBNAME %%SCHEDTAB": "20270226 270331 job books",
    "${<EOBM/-BDAY=2>} ${<EOBM/-BDAY=2> plain} ${<BOW>}": "2027-03-26 2027-03-29 2027-03-07",
    "%%$WCALC 20270326 +1 bank": "20270330",
  };
  const host = await virtualHost(
    MONDAY,
    [
      document("calendar", "bank", { holidays: ["2027-03-29", "2030-01-01"] }),
      document("calendar", "plain"),
      document("schedule", "close", { calendar: "bank", monthDays: "L1", weekStart: "sun" }),
      document("folder", "books", { schedule: "close", zone: "Asia/Tokyo" }),
      work("books/job", { says: Object.keys(says).join(" ") }),
      work("loose", { says: "${<EOBM>}" }),
    ],
    { zone: "UTC", newDay: 9 * 3_600_000 },
  );
  expect(await said(host, { job: "books/job", date: "2027-03-10" })).toBe(Object.values(says).join(" "));
  expect(await refusal(host, "POST", "/runs", { job: "loose" })).toContain("needs a calendar of working days");
});
