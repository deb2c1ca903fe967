// What the client makes of answers that a healthy host does not give.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { Client, HostError, UsageError } from "../../runtime/client.js";
import { serverEvents } from "../../runtime/client/event-stream.js";
import { PROJECT } from "../support/cli.js";
import { service } from "../support/service.js";
import { authority, tlsService } from "../support/tls.js";

const token = "jw_s3cret-t0ken";
const failure = (call) => call.then(expect.unreachable, (error) => error);

test("takes its defaults from the environment, and keeps a path in the server's URL", async () => {
  const api = await service(() => ({ json: { id: "a/b" } }));
  vi.stubEnv("JOBWRIGHT_SERVER", `${api.url}/jobs/`).stubEnv("JOBWRIGHT_TOKEN", `${token}\n`);
  onTestFinished(() => vi.unstubAllEnvs());
  await new Client().getRun("a/b");
  expect(api.requests).toMatchObject([
    { url: "/jobs/api/v1/runs/a%2Fb", headers: { authorization: `Bearer ${token}` } },
  ]);
  vi.stubEnv("JOBWRIGHT_SERVER", "");
  expect(new Client().server).toBe("http://127.0.0.1:7070");
});

test.each([
  [{ server: "localhost:7070" }, /http or https URL/],
  [{ server: token }, /http or https URL/],
  [{ server: `http://me:${token}@127.0.0.1` }, /no user name, password/],
  [{ token: "" }, /there is no token/],
  [{ token: `${token}\nmore` }, /printable ASCII/],
  [{ patience: "10m" }, /milliseconds/],
])("refuses the settings %j without quoting them", (options, message) => {
  const make = () => new Client({ token, ...options });
  expect(make).toThrow(UsageError);
  expect(make).toThrow(message);
  expect(make).not.toThrow(token);
});

test("sends nothing for an empty id or key", async () => {
  const api = await service(() => ({ json: {} }));
  const client = new Client({ server: api.url, token });
  await expect(client.getRun("")).rejects.toThrow(UsageError);
  await expect(client.submit({ job: "a" }, { key: "" })).rejects.toThrow("the idempotency key is empty");
  expect(api.requests).toEqual([]);
});

test("follows no redirect", async () => {
  const elsewhere = await service(() => ({ json: {} }));
  const api = await service(() => ({ status: 307, headers: { location: elsewhere.url } }));
  const error = await failure(new Client({ server: api.url, token }).submit({ job: "a" }));
  expect(error).toMatchObject({ status: 307, outcomeUnknown: false });
  expect(error.message).toBe(`${api.url} redirects to ${elsewhere.url}, which is not followed.`);
  expect(elsewhere.requests).toEqual([]);
});

test("the token is in no error, even if the server repeats it, and not in the client's own picture", async () => {
  const api = await service(({ headers: { authorization } }) => ({
    status: 400,
    json: { detail: `Bad: ${authorization}`, problems: [{ severity: "error", message: authorization }] },
  }));
  const client = new Client({ server: api.url, token });
  const error = await failure(client.status());
  expect(error).toBeInstanceOf(HostError);
  expect(error.message).toBe("Bad: Bearer ****");
  expect(inspect([error, client], { depth: null, showHidden: true })).not.toContain(token);
});

test.each([
  { headers: { "content-type": "text/html" }, body: "<h1>Welcome</h1>" },
  { headers: { "content-type": "application/json" }, body: "{" },
  { json: { other: "service" } },
])("says so if the server is no host: %j", async (reply) => {
  const api = await service(() => reply);
  await expect(new Client({ server: api.url, token }).runs().next()).rejects.toThrow(/not answer as a Jobwright host/);
});

test("a submission goes on through passing statuses, with one key", async () => {
  const api = await service((_, count) => (count < 4 ? { status: [502, 503, 429][count - 1] } : { json: { id: "r" } }));
  const retries = [];
  const onRetry = ({ status }, count) => retries.push([count, status]);
  expect(await new Client({ server: api.url, token }).submit({ job: "a" }, { onRetry })).toEqual({ id: "r" });
  expect(retries.join(" ")).toBe("1,502 2,503 3,429");
  expect(new Set(api.requests.map(({ headers }) => headers["idempotency-key"])).size).toBe(1);
});

test("a refusal after a lost answer leaves the outcome unknown", async () => {
  const api = await service(({ response }, count) => (count === 1 ? void response.destroy() : { status: 401 }));
  const client = new Client({ server: api.url, token });
  expect(await failure(client.submit({ job: "a" }))).toMatchObject({ status: 401, outcomeUnknown: true });
  expect(await failure(client.submit({ job: "a" }))).toMatchObject({ status: 401, outcomeUnknown: false });
});

test("patience is bounded, also against a long Retry-After and a server that never answers", async () => {
  const busy = await service(() => ({ status: 503, headers: { "retry-after": "3600" } }));
  expect(await failure(new Client({ server: busy.url, token, patience: 50 }).status())).toMatchObject({ status: 503 });
  const mute = await service(() => undefined);
  const error = await failure(new Client({ server: mute.url, token, patience: 0, timeout: 200 }).status());
  expect(error.message).toMatch(/the connection timed out/);
});

test("a signal ends a request, and the pause between two", async () => {
  for (const reply of [undefined, { status: 503, headers: { "retry-after": "3600" } }]) {
    const stop = new AbortController();
    const onRetry = () => stop.abort("enough");
    const api = await service(() => reply ?? onRetry());
    expect(await failure(new Client({ server: api.url, token }).wait("r", { signal: stop.signal, onRetry }))).toBe(
      "enough",
    );
  }
});

test("trusts a private authority only if it is given, and does not retry a bad certificate", async () => {
  const ca = authority();
  const api = await tlsService(ca.issue("127.0.0.1"), (_, response) =>
    response.setHeader("content-type", "application/json").end('{"version":"1"}'),
  );
  const error = await failure(new Client({ server: api.url, token }).pause());
  expect(error).toMatchObject({ passing: false, outcomeUnknown: false, message: expect.stringMatching(/certificate/) });
  const trusting = new Client({ server: api.url, token, ca: ca.cert });
  expect(await trusting.status()).toEqual({ version: "1" });
  expect(await trusting.hold("r")).toEqual({ version: "1" });
});

test("reads events wherever the stream is cut into pieces, and drops an unfinished one", async () => {
  const bytes = Buffer.from(
    ": hi\n\nevent: a\r\ndata: ü\u2028\r\ndata:2\r\n\r\nid: 7\ndata: ✓\n\nevent: b\ndata: half\n",
  );
  for (let at = 0; at <= bytes.length; at++) {
    const events = [];
    for await (const event of serverEvents([bytes.subarray(0, at), bytes.subarray(at)], () => {})) events.push(event);
    expect(events).toEqual([
      { type: "a", data: "ü\u2028\n2" },
      { type: "message", data: "✓" },
    ]);
  }
});

test("the built jobwright/client is small, and needs no package", () => {
  const library = join(PROJECT, "dist/library");
  const files = new Set(["./client.js"]);
  let size = 0;
  for (const file of files) {
    expect(file).toMatch(/^\.\//);
    const code = readFileSync(join(library, file), "utf8");
    size += code.length;
    for (const [, name] of code.matchAll(/(?:from|import) "([^"]+)";/g)) if (!name.startsWith("node:")) files.add(name);
  }
  expect(size).toBeLessThan(50_000);
});
