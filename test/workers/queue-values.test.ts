import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { alertingHost } from "../alerts/support.js";
import { folder } from "../support/folder.js";
import { until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const queue = (name, keys) => document("queue", name, keys);

test("a member's variables come first, and an attempt on another member takes that one's", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    queue("a", { variables: { site: "a" } }),
    queue("b", { variables: { site: "b" } }),
    queue("both", { members: ["a", "b"], variables: { site: { required: true }, tier: "gold", seal: "queue" } }),
    document("account", "ops", { variables: { tier: "account" } }),
    work("post", {
      queue: "both",
      account: "ops",
      says: "${site} ${tier} ${seal}",
      variables: { site: { required: true }, seal: { value: "job", locked: true } },
    }),
  ]);
  host.failing.add("post");
  const { id } = await host.start({ job: "post", variables: { tier: "given" } });
  expect((await host.ok("GET", `/runs/${id}/variables`)).items).toMatchObject([
    { name: "seal", from: { kind: "job" } },
    { name: "site", value: "a", from: { kind: "queue", name: "a" } },
    { name: "tier", value: "gold", from: { kind: "queue", name: "both" } },
  ]);
  host.failing.clear();
  await host.act(id, "restart");
  expect(await host.get(id)).toMatchObject({ member: "b", parameters: { said: "b gold job" } });

  const site = (await host.ok("GET", "/jobs/post/variables?uses=true")).items.find(({ name }) => name === "site");
  expect(site).toMatchObject({ from: { kind: "queue", name: "both" }, overriddenIn: { count: 2 } });
  for (const [text, message] of [
    [queue("b"), "is required here, but the queue"],
    [queue("both", { members: ["a"], variables: { site: { locked: true } } }), "is locked here"],
    [queue("c", { variables: { site: { required: true } } }), "only members override a queue"],
    [queue("c", { alerts: { when: "started" } }), "queue.started"],
    [queue("c", { alerts: { console: true } }), "the alert of a queue needs"],
  ])
    expect((await host.call("POST", "/apply", text)).text).toContain(message);
});

test("a queue tells of each change, and its incident resolves with the opposite", async () => {
  const when = ["starting", "started", "stopped", "closed", "opened", "connected", "disconnected"];
  const alerts = ["watch", { when: "queue.stopped", incident: "pager" }];
  const host = await alertingHost([
    document("alert", "watch", { rules: [{ when: [...when.map((each) => `queue.${each}`), "modified"] }] }),
    queue("pay", { alerts }),
  ]);
  for (const action of ["stop", "start", "close", "open"]) await host.ok("POST", `/queues/pay/${action}`);
  await host.apply(queue("pay", { alerts, worker: "absent" }));
  await host.apply(queue("pay", { alerts }));
  const raised = (await host.ok("GET", "/alerts")).items.reverse().filter(({ source }) => source === "alert/watch");
  expect(raised.map(({ type }) => type.replace("queue.", "")).join(" ")).toBe(
    "stopped started closed opened modified disconnected starting modified connected started",
  );
  expect(raised[5]).toMatchObject({
    subject: 'Queue "pay" has lost its worker',
    text: expect.stringContaining('until the worker "absent" is up again'),
  });
  expect((await host.ok("GET", "/incidents")).items).toMatchObject([{ status: "resolved" }]);
});

test("a worker measures the characteristics of its members, and a run goes once one fits", async () => {
  const host = await localHost();
  const file = join(folder(), "free");
  writeFileSync(file, "counting\n5\n");
  const measured = {
    free: { command: 'cat "${file}"', every: "1s" },
    broken: { command: "echo 7; echo no such disk >&2; exit 3" },
    slow: { command: "sleep 30", timeout: "50ms" },
    loud: { command: "yes" },
    own: { command: "exit 1" },
  };
  const pool = queue("pool", { members: ["one", "two"], characteristics: measured });
  const one = queue("one", { variables: { file }, characteristics: { own: { command: "echo mine" } } });
  await host.apply(
    one,
    queue("two", { variables: { file: `${file}.none` }, characteristics: { broken: "-", slow: "-", loud: "-" } }),
    pool,
    document("job", "big", { command: "true", queue: "pool", requires: { free: { gte: 10 } } }),
  );
  const { id } = await host.submit({ job: "big" });
  const values = await until(async () => {
    const dynamic = (await host.ok("GET", "/queues/pool/status")).members[0].values.filter(
      ({ source }) => source === "dynamic",
    );
    return dynamic.every(({ measuredAt }) => measuredAt) && dynamic;
  });
  expect(Object.fromEntries(values.map(({ name, value, failure }) => [name, value ?? failure]))).toEqual({
    free: "5",
    broken: "its command exited with 3: no such disk",
    slow: "its command did not end within 50ms",
    loud: "its command printed more than 65536 characters",
    own: "mine",
  });
  expect((await host.get(id)).status).toBe("waiting");
  writeFileSync(file, "50");
  expect((await host.ended(id)).status).toBe("ok");
  const { values: ofOther } = await host.ok("GET", "/queues/two/status");
  expect(ofOther.find(({ name }) => name === "free").value).toBeNull();
  const author = await host.as("author");
  expect((await author.call("POST", "/apply", queue("mine", { characteristics: measured }))).status).toBe(403);
});
