import { expect, test } from "vitest";
import { appFor } from "../../runtime/api/app.js";
import { KINDS } from "../../runtime/protocol/index.js";
import { listenTo } from "../support/local-host.js";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";
import { deny, withAccess } from "./support.js";

// All that is hidden has this word in its name or its text. The names with the other word were never used.
const [HIDDEN, ABSENT] = ["zanzibar", "quixotic"];
const NO_RUN = "01900000-0000-7000-8000-000000000000";
const daily = { at: "06:00" };

const ESTATE = [
  `format: 1\nname: zanzibar-it\nconnection: { site: {} }\nsteps: [{ rest: { url: "http://work.test?takes=0s&id={{run.id}}" } }]`,
  document("connection", "zanzibar/it", {
    plugin: "zanzibar-it",
    values: { site: "zanzibar" },
  }),
  document("connection", "open/zanzibar", { plugin: "work" }),
  document("folder", "zanzibar/it", {
    schedule: daily,
    variables: { inner: "zanzibar" },
    sla: { duration: "2h" },
  }),
  document("resource", "zanzibar/it", { count: 1 }),
  document("variables", "zanzibar/it", { values: { rate: "zanzibar" } }),
  document("variables", "open/zanzibar", {
    values: { zanzibarRate: "zanzibar" },
  }),
  document("variables", "open/it", { values: { shared: "plain" } }),
  document("account", "zanzibar/it", { user: "zanzibar" }),
  document("calendar", "zanzibar/it", {
    holidays: ["2026-01-01"],
    years: "2026",
  }),
  document("schedule", "zanzibar/it", daily),
  document("schedule", "open/it", daily),
  document("resource", "open/it", { count: 1 }),
  document("queue", "zanzibar/it", { characteristics: { site: "zanzibar" } }),
  document("queue", "zanzibar/all", { members: ["open/it", "zanzibar/it"], characteristics: { zanzibar: "yes" } }),
  document("queue", "open/it"),
  document("channel", "zanzibar/it", {
    type: "syslog",
    server: "127.0.0.1",
    port: 1,
  }),
  document("alert", "zanzibar/it", {
    everywhere: true,
    rules: [{ when: "failed", console: "high" }],
  }),
  document("folder", "open/it", {
    alerts: [{ when: "failed", console: "high" }],
    sla: { duration: "2h" },
  }),
  work("zanzibar/it", {
    schedule: "open/it",
    uses: { "open/it": 1 },
    queue: "open/it",
    takes: "1h",
    says: "zanzibar",
  }),
  work("zanzibar/it/member", { triggers: [{ job: "open/it" }] }),
  work("zanzibar/gone"),
  work("open/it", { schedule: daily }),
  work("open/it/plain"),
  work("open/it/zanzibar", { variables: { shared: "zanzibar" } }),
];

/** The routes whose answer has no document and no run in it. A new one is added here on purpose. */
const ABOUT_NO_DOCUMENT =
  /^\/(openapi\.json|setup|log(in|out)|me$|me\/password|tokens|users|groups|default-policy|host\/(pause|resume)|workers|allocation$|callback-key|dated-events|server-variables|webhooks|drafts\/(tries|test|wsdl|envelope)|audit\/(verify|archive)|shipped-plugins$|country-holidays)/;

async function estate(dialect) {
  const host = withAccess(await virtualHost("2027-03-01T05:00Z", ESTATE, { dialect, zone: "UTC" }));
  host.failing.add("open/it/zanzibar").add("zanzibar/gone");
  const runs = {
    open: (await host.start({ folder: "open/it" })).id,
    gone: (await host.start("zanzibar/gone")).id,
  };
  await host.start("open/it");
  runs.hidden = (await host.submit({ job: "zanzibar/it" }, { "idempotency-key": "k" })).id;
  await host.start("zanzibar/it");
  runs.direct = (await host.start({ plugin: "work", connection: "open/zanzibar" })).id;
  await host.start({ plugin: "zanzibar-it" });
  await host.ok("DELETE", "/jobs/zanzibar%2Fgone");
  await host.act(runs.open, "dismiss");
  const outsider = await host.bearer("outsider", "author");
  const places = {
    folder: "zanzibar",
    plugin: "zanzibar-it",
    job: "open/it/zanzibar",
  };
  for (const [kind, name] of Object.entries({
    ...places,
    connection: "open/zanzibar",
    variables: "open/zanzibar",
  }))
    await host.protect(kind, name, [deny("token:outsider", "read")]);
  return { host, outsider, runs, routes: appFor(host.host(), {}).routes };
}

function kindOf({ path, permission }) {
  const plural = path.split("/")[1];
  return Object.keys(KINDS).find((kind) => KINDS[kind] === plural) ?? (permission.on in KINDS ? permission.on : "job");
}

function filled(route, { word, run }) {
  const kind = kindOf(route);
  const name = kind !== "plugin" ? `${word}/it` : word === "open" ? "work" : `${word}-it`;
  const values = { name, id: run, kind, revision: "1" };
  return route.path.replace(/:(\w+)/g, (_, key) => encodeURIComponent(values[key] ?? "1"));
}

test.for(DIALECTS)("no route shows what is hidden, or tells it from what is missing, on %s", async (dialect) => {
  const { host, outsider, runs, routes } = await estate(dialect);
  const unstated = routes.filter(
    ({ permission: { needs, on } = {}, permission, path }) =>
      !(needs && on) &&
      !["filtered", "checked"].includes(permission) &&
      !(["host", "open"].includes(permission) && ABOUT_NO_DOCUMENT.test(path)),
  );
  expect(unstated.map(({ id }) => id)).toEqual([]);

  async function ask(method, path, body, headers) {
    const { status, text } = await outsider.call(method.toUpperCase(), path, body, headers);
    expect(status, `${method} ${path}`).toBeLessThan(500);
    return `${status} ${text}`;
  }
  const expectAlike = (hidden, missing, what) => expect.soft(hidden.replaceAll(HIDDEN, ABSENT), what).toBe(missing);
  for (const route of routes.filter(({ id }) => id !== "followRun")) {
    const { method, path, id } = route;
    const queries = {
      "/forecast/why": "?job=open/it&date=2027-03-02",
      "/feed": "?since=2027-01-01T00:00:00Z",
    };
    const query = queries[path] ?? (/.\/variables$/.test(path) && !path.includes(":id") ? "?uses=true" : "");
    if (method === "get")
      expect.soft(await ask(method, filled(route, { word: "open", run: runs.open }) + query), id).not.toContain(HIDDEN);
    // A name under a hidden folder cannot be created, which a PUT has to say.
    if (!/:(name|id)/.test(path) || route.permission === "host" || /^put[A-Z]/.test(id)) continue;
    const body = id.startsWith("copy") ? { to: "open/copy" } : undefined;
    const missing = await ask(method, filled(route, { word: ABSENT, run: NO_RUN }), body);
    for (const run of path.includes(":id") ? [runs.hidden, runs.gone, runs.direct] : [""])
      expectAlike(await ask(method, filled(route, { word: HIDDEN, run }), body), missing, id);
  }

  const draft = {
    text: "format: 1\nname: work\nsteps: [{ rest: { url: 'http://work.test' } }]",
  };
  const naming = (word) => [
    ...["forecast?job=", "forecast/days?folder=", "forecast/why?date=2027-03-02&folder=", "triggers?folder="]
      .concat("runs?job=", "jobs?folder=", "feed/history?kind=job&name=", "events?subject=job/")
      .map((start) => ["get", `/${start}${word}/it`]),
    ["get", `/jobs/${word}%2Fgone/revisions`],
    ["post", "/runs", { job: `${word}/it` }],
    ["post", "/runs", { job: `${word}/it` }, { "idempotency-key": word === HIDDEN ? "k" : "unused" }],
    ["post", "/runs", { folder: `${word}/it` }],
    ["post", "/runs", { plugin: "work", connection: `open/${word}` }],
    ["post", "/plugins/work/load/takes", { connection: `open/${word}` }],
    ["post", "/drafts/try", { draft, connection: `open/${word}` }],
    ["post", "/runs/bulk", { action: "abort", runs: [word === HIDDEN ? runs.hidden : NO_RUN] }],
    ...["/apply?dryRun=true", "/forecast/changes"].map((path) => [
      "post",
      path,
      work("open/new", {
        connection: `${word}/it`,
        account: `${word}/it`,
        schedule: `${word}/it`,
        needs: `${word}/it`,
      }),
    ]),
  ];
  const absent = naming(ABSENT);
  for (const [index, request] of naming(HIDDEN).entries())
    expectAlike((await ask(...request)).replace(runs.hidden, NO_RUN), await ask(...absent[index]), request[1]);

  for (const request of [
    ["post", "/runs", { job: "zanzibat/it" }],
    ["post", "/runs", { job: "open/it" }, { "idempotency-key": "k" }],
    ["get", "/forecast?job=zanzibat/it"],
    ["post", "/apply", work("open/new", { account: "zanzibat/it" })],
    [
      "post",
      "/apply",
      document("variables", "open/more", {
        values: { ["zanzibarRate".toUpperCase()]: "1" },
      }),
    ],
    [
      "post",
      "/apply",
      document("variables", "open/it", {
        values: { shared: { value: "x", locked: true } },
      }),
    ],
    ["post", "/apply?dryRun=true", document("resource", "open/it", { count: 0 })],
    ["post", "/apply?dryRun=true", document("calendar", "open/it", {})],
    ["post", "/forecast/changes", document("schedule", "open/it", { at: "07:00" })],
    ["post", "/folders/open%2Fit/copy?dryRun=true", { to: "open/copy" }],
    ["delete", "/schedules/open%2Fit"],
    ["delete", "/schedules/open%2Fit?detach=true"],
    ["get", "/events?limit=1000"],
    ["get", "/audit/export?format=csv"],
    ...["failed", "running", "waiting", "late"].map((view) => ["get", `/monitor/runs?view=${view}`]),
    ...[2, 3, 4].map((number) => ["get", `/alerts/${number}`]),
    ["get", `/runs?folderRun=${runs.open}`],
  ]) {
    const answer = await ask(...request);
    for (const word of [HIDDEN, runs.hidden, runs.direct]) expect.soft(answer, request[1]).not.toContain(word);
  }

  for (const path of [
    "/runs",
    "/events",
    "/forecast",
    "/triggers",
    "/host",
    "/folders/open%2Fit/variables?uses=true",
    "/calendars",
  ])
    expect.soft((await host.call("GET", path)).text, `${path}, with nothing hidden`).toContain(HIDDEN);
  expect((await outsider.get(runs.open)).reason).toBe("a hidden run failed");
  expect((await host.get(runs.open)).reason).toBe('"open/it/zanzibar" failed');
  expect((await outsider.ok("GET", "/host")).runs).toEqual({
    waiting: 0,
    running: 0,
  });
  expect((await outsider.ok("GET", "/forecast/days?to=2027-03-01")).days[0].starts).toBe(1);
  const headers = { authorization: `Bearer ${outsider.token}` };
  const metrics = await (await fetch(`${host.url()}/metrics`, { headers })).text();
  expect([metrics.includes("jobwright_database_up"), metrics.includes("jobwright_runs")]).toEqual([true, false]);
});

test("a stream that is open obeys a list from the moment that it is set", async () => {
  const host = withAccess(await virtualHost("2027-03-01T05:00Z", [work("pay/out", { takes: "1h" }), work("open")]));
  const headers = {
    authorization: `Bearer ${(await host.bearer("watcher", "viewer")).token}`,
  };
  const { id } = await host.start("pay/out");
  const events = await listenTo({ url: host.url() }, "/events", headers);
  const run = await listenTo({ url: host.url() }, `/runs/${id}/events`, headers);
  const waiting = fetch(`${host.url()}/api/v1/runs/${id}?wait=40s`, {
    headers,
  });
  await Promise.all([events.next(), run.next()]);

  await host.protect("folder", "pay", [deny("role:viewer", "read")]);
  expect((await run.next()).done).toBe(true);
  await host.pass("1h");
  await host.start("open");
  expect((await events.next()).value.data.data.job).toBe("open");
  expect((await waiting).status).toBe(404);
  await host.ok("DELETE", "/tokens/watcher");
  for await (const { data } of events) expect(data.data.job).toBe("open");
});
