import { createHmac } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { describe, expect, test } from "vitest";
import { Client } from "../../runtime/client/index.js";
import { ADMIN_TOKEN } from "../support/host.js";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";
import { firings, statusOf } from "./support.js";

const NOON = "2027-03-01T12:00Z";
const KEY = `whsec_${btoa("a signing key for the tests")}`;
const OTHER_KEY = `whsec_${btoa("another key of some length")}`;
const SHOP = document("account", "shop", { token: KEY });
const hooked = (name, webhook, more) =>
  work(name, { triggers: [{ webhook: { endpoint: "orders", account: "shop", ...webhook }, ...more }] });

async function post(host, endpoint, body, headers) {
  const response = await fetch(`${host.url()}/api/v1/webhooks/${endpoint}`, { method: "POST", body, headers });
  const json = await response.json();
  await host.rest();
  return { ...json, status: response.status, retryAfter: response.headers.get("retry-after") };
}

function signed(host, id, body, { key = KEY, age = 0 } = {}) {
  const at = new Date(host.clock.now() - age);
  return {
    "webhook-id": id,
    "webhook-timestamp": String(at / 1000),
    "webhook-signature": `v1,retired ${new Webhook(key).sign(id, at, body)}`,
  };
}

const deliver = (host, id, body, options) => post(host, "orders", body, signed(host, id, body, options));

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a delivery starts one run however often it comes, and waits out the minimum interval", async () => {
    const job = hooked(
      "ship",
      { events: "order.paid", keep: { order: "$.data.id", note: "$.note" } },
      { minInterval: "1m" },
    );
    const host = await virtualHost(NOON, [SHOP, job], { dialect });
    const body = '{"type":"order.paid","data":{"id":9007199254740993},"note":"${HOME} é"}';
    const receipts = await Promise.all([1, 2, 3].map(() => deliver(host, "one", body)));
    const [{ id }] = await host.runs();
    expect(receipts.map(({ outcome, runs }) => `${outcome} ${runs}`).sort()).toEqual(
      ["repeated", "repeated", "started"].map((outcome) => `${outcome} ${id}`),
    );
    expect(await firings(host, "ship", "Webhook.")).toEqual([
      { Id: "one", Event: "order.paid", Body: body, "Field.order": "9007199254740993", "Field.note": "${HOME} é" },
    ]);

    await host.pass("20s");
    expect(await deliver(host, "two", body)).toMatchObject({ status: 429, retryAfter: "40" });
    expect(await deliver(host, "three", '{"type":"order\\u0000lost"}')).toMatchObject({ outcome: "ignored", runs: [] });
    expect((await statusOf(host, "ship")).reason).toBe('The last delivery was ignored: its event is "order lost"');
    await host.restart("2027-03-01T12:01Z");
    expect(await deliver(host, "one", body)).toMatchObject({ outcome: "repeated", runs: [id] });
    expect(await deliver(host, "two", body)).toMatchObject({ status: 200, outcome: "started" });
    expect(await host.summary()).toEqual(["ship ok", "ship ok"]);
    expect((await host.ok("GET", "/triggers?limit=1")).next).toBeNull();
  });
});

test("all that lacks a valid signature gets the same answer, and only the owner learns why", async () => {
  const host = await virtualHost(NOON, [
    SHOP,
    document("account", "other", { token: OTHER_KEY }),
    document("account", "weak", { token: "short" }),
    hooked("ship"),
    hooked("neighbour", { account: "other", keep: { id: "$.id" } }),
    hooked("off", { endpoint: "off" }, { enabled: false }),
    hooked("weak", { endpoint: "weak", account: "weak" }),
  ]);
  const good = signed(host, "one", "{}");
  const answers = [await deliver(host, "one", "{}", { age: 301_000 })];
  expect((await statusOf(host, "ship")).reason).toContain(
    "refused: its timestamp is more than 5m from the host's clock",
  );
  answers.push(
    ...(await Promise.all([
      deliver(host, "one", "{}", { age: -301_000 }),
      post(host, "orders", "{}", {}),
      post(host, "orders", "{ }", good),
      post(host, "orders", "{}", { ...good, "webhook-id": "two" }),
      ...["off", "weak", "unknown", "no%20name"].map((endpoint) => post(host, endpoint, "{}", good)),
    ])),
  );
  for (const answer of answers)
    expect(answer).toEqual({
      title: "Unauthorized",
      status: 401,
      detail: "This needs a valid signature.",
      retryAfter: null,
    });
  expect((await statusOf(host, "weak")).reason).toContain('the account "weak" needs a token of at least 16 bytes');
  expect((await deliver(host, "large", "x".repeat(1024 * 1024 + 1))).status).toBe(413);
  expect((await deliver(host, "text", "no JSON", { key: OTHER_KEY })).status).toBe(422);
  expect(await host.runs()).toEqual([]);

  await deliver(host, "one", `${KEY} ${"x".repeat(900_000)}`);
  expect(await host.summary()).toEqual(["ship ok"]);
  expect((await firings(host, "ship", "Webhook."))[0].Body.slice(0, 8)).toBe("****** x");
  const client = new Client({ server: host.url(), token: ADMIN_TOKEN });
  const { value } = await client.triggers({ job: "ship" }).next();
  expect(value).toMatchObject({
    type: "webhook",
    target: "orders",
    firedAt: "2027-03-01T12:00:00.000Z",
    nextCheckAt: null,
  });
  expect((await host.call("DELETE", "/accounts/shop")).status).toBe(409);
});

test("a folder's jobs get a delivery as text, up to a limit", async () => {
  const host = await virtualHost(NOON, [
    SHOP,
    document("folder", "all", { triggers: [{ webhook: { endpoint: "all", account: "shop" } }] }),
    work("all/a", { says: "${Webhook.Body}" }),
    document("folder", "part", {
      triggers: [{ webhook: { endpoint: "part", account: "shop", keep: { id: "$.id" } } }],
    }),
    work("part/a"),
  ]);
  const send = (endpoint, body) => post(host, endpoint, body, signed(host, "one", body));
  const [text, large] = ["$(id) ${now} %%ODATE {{run.id}}", JSON.stringify({ id: 7, rest: "x".repeat(65_536) })];
  expect(await send("all", large)).toMatchObject({ status: 422, detail: expect.stringContaining("at most 65536") });
  await send("all", text);
  expect(await host.output((await host.runsOf("all/a"))[0].id)).toContain(text);
  await send("part", large);
  expect(await firings(host, "part/a", "Webhook.")).toEqual([{ Id: "one", Event: "", "Field.id": "7" }]);
});

test("a GitHub delivery is not played again under another id", async () => {
  const token = "the secret of a repository";
  const host = await virtualHost(NOON, [
    document("account", "shop", { token }),
    hooked("build", { signature: "github", keep: { ref: "$.ref" } }),
  ]);
  const send = async (id, event, body, key = token) => {
    const signature = `sha256=${createHmac("sha256", key).update(body).digest("hex")}`;
    const headers = { "x-github-delivery": id, "x-github-event": event, "x-hub-signature-256": signature };
    const { outcome, status } = await post(host, "orders", body, headers);
    return outcome ?? status;
  };
  const push = '{"ref":"refs/heads/main"}';
  expect([
    await send("1", "ping", "{}"),
    await send("2", "push", push, "another secret"),
    await send("2", "push", push),
    await send("2", "push", push),
    await send("3", "push", push),
  ]).toEqual(["ignored", 401, "started", "repeated", "repeated"]);
  expect(await firings(host, "build", "Webhook.")).toEqual([
    { Id: "2", Event: "push", Body: push, "Field.ref": "refs/heads/main" },
  ]);
});
