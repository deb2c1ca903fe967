// Only root can make a small disk, so a limit on the size of files stands in for one: every write past it fails.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { pollingPlugin, startHost, until } from "../support/host.js";
import { service } from "../support/service.js";

const limitFiles = ({ child }, size) => execFileSync("prlimit", ["--pid", `${child.pid}`, `--fsize=${size}:`]);

test("a full disk stops new work with a clear error, and loses nothing that was accepted", async () => {
  let answers = false;
  const api = await service(({ method }) =>
    method === "GET" ? { json: { state: "done" } } : answers ? { json: { id: 7 } } : undefined,
  );
  const host = await startHost();
  await host.apply(pollingPlugin(api.url));
  const accepted = await Promise.all([1, 2, 3].map((tag) => host.submit({ plugin: "sample", with: { tag } })));
  await until(() => api.requests.length === 3);

  limitFiles(host, 1);
  answers = true;
  for (const { response } of api.requests) response.end('{"id":7}');
  const submit = () => host.call("POST", "/runs", { plugin: "sample" }, { "idempotency-key": "late" });
  expect((await submit()).json).toMatchObject({ status: 507, detail: expect.stringMatching(/disk .* is full/) });
  expect(await (await fetch(`${host.url}/healthz`)).json()).toEqual({ status: "disk full" });
  expect([(await host.ok("GET", "/runs")).items.length, api.requests.length]).toEqual([3, 3]);

  limitFiles(host, "unlimited");
  accepted.push((await submit()).json);
  for (const { id } of accepted) expect((await host.ended(id)).status).toBe("ok");
  expect([api.count("POST /work"), (await fetch(`${host.url}/healthz`)).status]).toEqual([4, 200]);
});
