import { createHmac } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { channel, deskPlugin, document } from "../alerts/support.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, apiAt, until } from "../support/host.js";
import { listenTo } from "../support/local-host.js";
import { service } from "../support/service.js";
import { crewOf, endedRuns, runsOf, soon, trio } from "./trio.js";

const KEY = "the signing key of this test";
const job = (name, keys) => document("job", name, keys.command ? keys : { dummy: true, ...keys });
const metricsOf = ({ url }) =>
  fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } }).then((answer) => answer.text());

test("a schedule, a trigger, an alert, a callback and an SLA each fire once, also across a handover", async () => {
  const [{ first, second }, desk, inbox] = [await trio(), await service(() => ({ json: { url: "-" } })), folder()];
  const drop = (name) => writeFileSync(join(inbox, name), "1");
  const hook = (host) =>
    host.ok("POST", "/webhooks/orders", "{}", {
      "x-github-event": "push",
      "x-github-delivery": "1",
      "x-hub-signature-256": `sha256=${createHmac("sha256", KEY).update("{}").digest("hex")}`,
    });
  const sent = () => [desk.count("POST /chat"), desk.count("POST /back")];
  await second.apply(
    deskPlugin(`${desk.url}/chat`),
    channel("chat"),
    document("account", "shop", { token: KEY }),
    job("filed", { triggers: [{ file: { path: join(inbox, "*"), every: "1s", stableFor: "0s" } }] }),
    job("hooked", { triggers: [{ webhook: { endpoint: "orders", account: "shop", signature: "github" } }] }),
    job("broken", { command: "exit 1", alerts: { send: "chat" } }),
    job("promised", { sla: { duration: "1s" } }),
  );
  await second.apply(job("timed", { schedule: soon(2000).schedule }));
  drop("a");
  const late = await second.submit({ job: "promised", hold: true });
  const receipts = await Promise.all([hook(first), hook(second)]);
  expect(receipts.map(({ outcome }) => outcome).sort()).toEqual(["repeated", "started"]);
  expect(await second.run({ job: "broken", callback: `${desk.url}/back` })).toMatchObject({ worker: "hand" });
  const breaches = async () =>
    (await second.ok("GET", `/events?subject=${late.id}`)).items.filter(({ type }) => type === "sla.breached").length;
  await Promise.all([endedRuns(first, "timed"), endedRuns(first, "filed"), until(breaches)]);
  await until(() => sent().join() === "1,1");
  expect(await metricsOf(first)).toContain("jobwright_on_duty 1");
  expect(await metricsOf(second)).toMatch(/ended_total\{status="failed"\} 1\n[^]*jobwright_on_duty 0/);

  await first.stop();
  await until(() => crewOf(second).isOnDuty);
  drop("b");
  await second.run({ job: "broken", callback: `${desk.url}/back` });
  await Promise.all([endedRuns(second, "filed", 2), until(() => sent().join() === "2,2")]);
  const counts = await Promise.all(
    ["timed", "filed", "hooked"].map(async (name) => (await runsOf(second, name)).length),
  );
  expect([counts, await breaches(), sent()]).toEqual([[1, 2, 1], 1, [2, 2]]);
  expect(await second.ok("POST", "/audit/verify")).toMatchObject({ intact: true });
});

test("what is done through one host holds through the other, for a run on a worker", async () => {
  const { first, second } = await trio();
  await first.apply(
    job("brief", { command: "true" }),
    job("talk", {
      variables: { word: "old" },
      command: 'echo early > "$JOBWRIGHT_CHECKPOINT_FILE"; echo "says ${word}"; sleep 60',
    }),
  );
  const { id } = await first.submit({ job: "talk", hold: true });
  await second.act(id, "edit", { variables: { word: "new" } });
  const [stream, ending] = [await listenTo(second, `/runs/${id}/events?output=0`), first.ended(id)];
  await second.act(id, "release");
  for await (const { event, data } of stream) if (event === "output" && data.text.includes("says new")) break;
  await until(async () => (await first.get(id)).checkpoint === "early");
  await second.ok("PUT", `/runs/${id}/checkpoint`, { value: "late" });
  await first.act(id, "hold");
  expect((await second.get(id)).held).toBeTruthy();
  await second.act(id, "abort");
  expect(await ending).toMatchObject({ status: "aborted", worker: "hand", checkpoint: "late" });

  const { token } = await first.ok("POST", "/tokens", { name: "brief", role: "viewer" });
  const me = async () => (await apiAt(second.url, token).call("GET", "/me")).status;
  expect(await me()).toBe(200);
  await first.ok("DELETE", "/tokens/brief");
  expect(await me()).toBe(401);

  await Promise.all([first.ok("POST", "/host/pause"), second.ok("POST", "/host/pause")]);
  const waiting = await second.submit({ job: "brief" });
  expect(waiting.reason).toMatch(/paused/);
  await first.ok("POST", "/host/resume");
  expect((await second.ok("GET", "/host")).paused).toBeNull();
  expect((await second.ended(waiting.id)).status).toBe("ok");
  const events = (await second.ok("GET", "/events?subject=host")).items;
  expect(events.map(({ type }) => type)).toEqual(["host.paused", "host.resumed"]);
});
