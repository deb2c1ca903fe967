// Every route that is not a GET must be in one of these two lists.
import { expect, test } from "vitest";
import { enrol } from "../../runtime/host/machines/moves.js";
import { KINDS } from "../../runtime/protocol/index.js";
import { allWorkers, currentFleet, writeWorker } from "../../runtime/store/index.js";
import { PROVIDER, connection, managed } from "../machines/support.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const LEAVING_NONE = {
  "POST /forecast/changes": "stores nothing",
  "POST /drafts/test": "makes no real call",
  "POST /drafts/wsdl": "stores nothing",
  "POST /drafts/envelope": "stores nothing",
  "POST /drafts/tries/{id}/abort": "ends a try, which has its entry",
  "POST /links/{name}/test": "only reads from the linked server",
  "POST /me/permissions": "only asks",
  "POST /webhooks/{endpoint}": "fires a trigger, which is nobody's deed",
};

const PASSWORD = "seven green lanterns";
const LIST = { inherit: true, entries: [{ effect: "allow", to: "user:ann", permissions: ["read"] }] };
const PROBE = `format: 1
name: probe
attributes: { pick: { type: lookup, load: { rest: { url: "http://other.test" }, values: $.says } } }
connectionTest: { rest: { url: "http://other.test" } }
steps: [{ rest: { url: "http://other.test" } }]`;

/** In order. Each gives the path and the body of a request, after it has prepared what that needs. */
function deedsOn(host) {
  const waiting = async (job = "asking") => `/runs/${(await host.start(job)).id}`;
  const failed = () => waiting("failing");
  const held = async () => `/runs/${(await host.start({ job: "asking", hold: true })).id}`;
  const loggedIn = async (password = PASSWORD) => {
    const { headers } = await host.call("POST", "/login", { name: "ann", password });
    return { cookie: headers.get("set-cookie").split(";")[0], authorization: "", "sec-fetch-site": "same-origin" };
  };
  const setUp = async () => ({ secret: await host.host().access.setupSecret(), name: "ann", password: PASSWORD });
  return {
    "POST /setup": async () => ["/setup", await setUp(), { authorization: "" }],
    "POST /login": () => ["/login", { name: "ann", password: PASSWORD }, { authorization: "" }],
    "POST /logout": async () => ["/logout", undefined, await loggedIn()],
    "POST /me/password": async () => [
      "/me/password",
      { currentPassword: PASSWORD, password: `${PASSWORD}!` },
      await loggedIn(),
    ],
    "PUT /users/{name}": () => ["/users/bob", { role: "viewer", password: PASSWORD }],
    "DELETE /users/{name}": () => ["/users/bob"],
    "POST /tokens": () => ["/tokens", { name: "ci", role: "viewer" }],
    "DELETE /tokens/{name}": () => ["/tokens/ci"],
    "PUT /groups/{name}": () => ["/groups/night", { members: ["user:ann"] }],
    "DELETE /groups/{name}": () => ["/groups/night"],
    "PUT /permissions/{kind}/{name}": () => ["/permissions/job/asking", LIST],
    "DELETE /permissions/{kind}/{name}": () => ["/permissions/job/asking"],
    "POST /permissions/{kind}/{name}/take-ownership": async () => [
      "/permissions/job/asking/take-ownership",
      undefined,
      await loggedIn(`${PASSWORD}!`),
    ],
    "PUT /default-policy/{kind}": () => ["/default-policy/job", LIST],
    "DELETE /default-policy/{kind}": () => ["/default-policy/job"],

    "POST /apply": () => ["/apply", document("resource", "db")],
    "PUT /KINDS/{name}": () => ["/resources/db", { count: 2 }],
    "POST /KINDS/{name}/disable": () => ["/resources/db/disable"],
    "POST /KINDS/{name}/enable": () => ["/resources/db/enable"],
    "PUT /KINDS/{name}/read-only": () => ["/resources/db/read-only"],
    "DELETE /KINDS/{name}/read-only": () => ["/resources/db/read-only"],
    "POST /KINDS/{name}/copy": () => ["/resources/db/copy", { name: "twin" }],
    "DELETE /KINDS/{name}": () => ["/resources/twin"],

    "POST /runs": () => ["/runs", { job: "asking" }],
    "POST /runs/{id}/abort": async () => [`${await waiting()}/abort`],
    "POST /runs/{id}/hold": async () => [`${await waiting()}/hold`],
    "POST /runs/{id}/release": async () => [`${await held()}/release`],
    "POST /runs/{id}/confirm": async () => [`${await waiting()}/confirm`],
    "POST /runs/{id}/run-now": async () => [`${await waiting()}/run-now`],
    "POST /runs/{id}/edit": async () => [`${await waiting()}/edit`, { priority: 5 }],
    "PUT /runs/{id}/checkpoint": async () => [`${await waiting()}/checkpoint`, { value: "page 2" }],
    "POST /runs/{id}/set-ok": async () => [`${await failed()}/set-ok`],
    "POST /runs/{id}/restart": async () => [`${await failed()}/restart`],
    "POST /runs/{id}/dismiss": async () => [`${await failed()}/dismiss`],
    "POST /runs/{id}/again": async () => [`${await failed()}/again`],
    "POST /runs/bulk": async () => ["/runs/bulk", { action: "hold", runs: [(await host.start("asking")).id] }],

    "PUT /dated-events/{event}": () => ["/dated-events/posted"],
    "DELETE /dated-events/{event}": () => ["/dated-events/posted"],
    "PUT /server-variables/{name}": () => ["/server-variables/region", { value: "north" }],
    "DELETE /server-variables/{name}": () => ["/server-variables/region"],
    "POST /KINDS/{name}/load/{attribute}": () => ["/plugins/probe/load/pick"],
    "POST /connections/{name}/test": () => ["/connections/line/test"],
    "POST /drafts/try": () => ["/drafts/try", { draft: { text: PROBE } }],
    "POST /shipped-plugins/{name}/install": () => ["/shipped-plugins/webhook/install"],
    "POST /channels/{name}/test": () => ["/channels/log/test"],
    "POST /alerts/acknowledge": async () => (
      await host.start("loud"),
      await host.pass("1m"),
      ["/alerts/acknowledge", { ids: [1] }]
    ),
    "POST /deliveries/retry": () => ["/deliveries/retry", { channel: "log" }],
    "POST /deliveries/abandon": () => ["/deliveries/abandon", { channel: "log" }],
    "POST /incidents/{number}/resolve": () => ["/incidents/1/resolve"],
    "POST /incidents/{number}/close": () => ["/incidents/1/close"],
    "DELETE /workers/{name}": async () => {
      const [own] = await host.store.read(allWorkers);
      await host.store.write((tx) => writeWorker(tx, { ...own, name: "gone", state: "lost", leftAt: own.joinedAt }));
      return ["/workers/gone"];
    },
    "POST /allocation/plan": async () => {
      const pool = document("queue", "pool", { members: ["lane"], heuristic: true });
      await host.apply(
        document("queue", "lane"),
        pool,
        work("planned", { queue: "pool", schedule: { at: "23:00" }, zone: "UTC" }),
      );
      return ["/allocation/plan"];
    },
    "PUT /allocation/override": async () => {
      const [{ job, at }] = (await host.ok("GET", "/allocation/entries")).items;
      return ["/allocation/override", { job, at, member: "lane" }];
    },
    "PUT /allocation": () => ["/allocation", { enabled: false }],
    ...Object.fromEntries(
      ["stop", "start", "close", "open", "reset"].map((action) => [
        `POST /KINDS/{name}/${action}`,
        () => [`/queues/night/${action}`],
      ]),
    ),
    "PUT /KINDS/{name}/machines": async () => (
      await host.apply(PROVIDER, connection(), managed()),
      ["/queues/burst/machines", { requested: 2 }]
    ),
    "POST /machines/{machine}/terminate": async () => (
      await host.store.write(async (tx) => enrol(tx, await currentFleet(tx, "burst"), "burst-1", 0)),
      ["/machines/burst-1/terminate"]
    ),
    "DELETE /machines/{machine}": () => ["/machines/burst-1"],
    "POST /host/pause": () => ["/host/pause"],
    "POST /host/resume": () => ["/host/resume"],
    "POST /audit/archive": () => ["/audit/archive", { before: "2020-01-01" }],
    "POST /audit/verify": () => ["/audit/verify"],
  };
}

test("every route that changes something leaves an entry, with its comment", async () => {
  const documents = [
    work("asking", { confirm: true }),
    work("failing"),
    document("queue", "night"),
    work("loud", { alerts: [{ when: "failed", console: "high", incident: "log" }] }),
    PROBE,
    document("connection", "line", { plugin: "probe" }),
    document("channel", "log", { plugin: "probe", connection: "line" }),
  ];
  const transport = async () => ({ kind: "error", message: "Nothing is there", outcome: "unsent" });
  const host = await virtualHost("2027-03-01T06:00:00Z", documents, { transport });
  host.failing.add("failing").add("loud");
  const deeds = deedsOn(host);

  const { paths } = await host.ok("GET", "/openapi.json");
  const ofKinds = new RegExp(` /(${Object.values(KINDS).join("|")})/`);
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).flatMap((method) => (method === "get" ? [] : `${method.toUpperCase()} ${path}`)),
  );
  const listed = [...Object.keys(deeds), ...Object.keys(LEAVING_NONE)];
  const spelt = routes.map((route) => (listed.includes(route) ? route : route.replace(ofKinds, " /KINDS/")));
  expect([...new Set(spelt)].sort()).toEqual(listed.sort());

  for (const [route, prepare] of Object.entries(deeds)) {
    const [path, body, headers] = await prepare();
    const { status, text } = await host.call(route.split(" ")[0], path, body, {
      ...headers,
      "jobwright-comment": route,
    });
    expect(status, `${route}: ${text}`).toBeLessThan(300);
  }
  const { items } = await host.ok("GET", "/audit?limit=1000");
  const commented = new Set(items.flatMap(({ comment }) => comment ?? []));
  expect([...commented].sort()).toEqual(Object.keys(deeds).sort());
});
