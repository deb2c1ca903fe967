import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { commandJob, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { service } from "../support/service.js";
import { DIALECTS } from "../support/store.js";

const callbacksOf = async (host, id) => (await host.ok("GET", `/runs/${id}/callbacks`)).items;

test.each(DIALECTS)(
  "on %s, a callback is signed, and is tried again through a restart until it is taken",
  async (dialect) => {
    let status = 503;
    const receiver = await service(() => ({ status }));
    let host = await localHost(dialect);
    await host.apply(commandJob("job", "exit 1"));
    const run = await host.run({ job: "job", callback: `${receiver.url}/ended?ticket=1` });
    await until(async () => (await callbacksOf(host, run.id))[0].failure === "HTTP status 503");
    await host.stop();
    status = 204;
    host = await host.again();
    await until(async () => (await callbacksOf(host, run.id))[0].status === "delivered");
    await host.act(run.id, "set-ok");
    await until(async () => (await callbacksOf(host, run.id))[1].status === "delivered");

    const webhook = new Webhook((await host.ok("GET", "/callback-key")).key);
    const told = receiver.requests.map(({ body, headers, url }) => [
      url,
      headers["webhook-id"],
      webhook.verify(body, headers).data,
    ]);
    expect(told.slice(0, -1)).toEqual(told.slice(1).map(() => ["/ended?ticket=1", `${run.id}-1`, run]));
    expect(told.at(-1)).toMatchObject(["/ended?ticket=1", `${run.id}-2`, { status: "ok" }]);
  },
);

test("a submission can bring its own secret, a receiver that hangs holds up no other, and 410 ends the tries", async () => {
  const receiver = await service(() => ({ status: 410 }));
  const host = await localHost();
  await host.apply(commandJob("job", "true"));
  const dead = await service(() => undefined);
  const hanging = await Promise.all(
    Array.from({ length: 130 }, () => host.submit({ job: "job", hold: true, callback: dead.url })),
  );
  await Promise.all(hanging.map(({ id }) => host.act(id, "abort")));
  const callbackSecret = "a secret of the scheduler's own";
  const { id } = await host.run({ job: "job", callback: `${receiver.url}/gone`, callbackSecret });
  await until(async () => (await callbacksOf(host, id))[0].status === "abandoned");
  expect(dead.requests).toHaveLength(16);
  const { body, headers } = receiver.requests.find(({ url }) => url === "/gone");
  expect(new Webhook(Buffer.from(callbackSecret), { format: "raw" }).verify(body, headers).data.id).toBe(id);
});

// The job does not exist, so nothing would be sent even if the check let an address through.
test.each(["file:///etc/passwd", "nowhere", "http://169.254.1.1/", "http://[fe80::1]/"])(
  "%s is refused as a callback",
  async (callback) => {
    const host = await localHost();
    expect((await host.call("POST", "/runs", { job: "absent", callback })).json.problems).toMatchObject([
      { path: "callback" },
    ]);
  },
);
