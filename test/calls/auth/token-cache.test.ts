import { expect, test } from "vitest";
import { API, TOKEN_URL, clock, failure, fakeNetwork, gate, oauth2, run, tokenNetwork } from "./support.js";

const bearers = (network) => network.to(API).map(({ headers }) => headers.authorization);

/** The first token request hangs until `first` is opened with its reply, or its call is aborted. */
function slowNetwork() {
  const first = gate();
  const asked = gate();
  const network = fakeNetwork(({ url }, count, { signal }) => {
    if (url !== TOKEN_URL) return {};
    if (count > 1) return { json: { access_token: `token-${count}` } };
    signal.addEventListener("abort", () => first.open(failure("unknown", "aborted")));
    asked.open();
    return first.opened;
  });
  return { ...network, first, asked };
}

test("equal settings share a token, whatever they keep, and each run learns its secrets", async () => {
  const network = tokenNetwork({ grant: { refresh_token: "refresh-1", id_token: "id-1" } });
  const one = run({ transport: network.transport });
  const two = run({ transport: network.transport, tokens: one.tokens });
  await one.send(API, oauth2());
  await two.send(API, oauth2({ keep: "token" }));
  expect(bearers(network)).toEqual(["Bearer token-1", "Bearer token-1"]);
  expect(two.secrets).toEqual(new Set(["client-s3cret", "token-1", "refresh-1", "id-1"]));
});

test.each([
  { clientSecret: "other" },
  { scope: "read" },
  { fields: [["audience", "hr"]] },
  { headers: [["x-tenant", "b"]] },
  { basic: { user: "gateway", password: "pw" } },
])("a difference in %j means another token", async (difference) => {
  const network = tokenNetwork();
  const { send } = run({ transport: network.transport });
  await send(API, oauth2());
  await send(API, oauth2(difference));
  expect(bearers(network)).toEqual(["Bearer token-1", "Bearer token-2"]);
});

test.each([
  [3600, 3_540_000],
  ["100", 80_000],
  [1, 800],
  [undefined, 3_540_000],
  [0, 3_540_000],
  ["soon", 3_540_000],
])("with expires_in %j a token serves for %i ms", async (expires_in, service) => {
  const network = tokenNetwork({ grant: { expires_in } });
  const time = clock();
  const { send } = run({ transport: network.transport, now: time.now });
  for (const wait of [0, service - 1, 1]) {
    time.advance(wait);
    await send(API, oauth2());
  }
  expect(bearers(network)).toEqual(["Bearer token-1", "Bearer token-1", "Bearer token-2"]);
});

test("concurrent calls share one fetch", async () => {
  const network = tokenNetwork();
  const { send } = run({ transport: network.transport });
  await Promise.all(Array.from({ length: 8 }, () => send(API, oauth2())));
  expect([network.to(TOKEN_URL).length, network.to(API).length]).toEqual([1, 8]);
});

test("a failure reaches all who waited, and is then forgotten", async () => {
  const network = slowNetwork();
  const { send } = run({ transport: network.transport });
  const calls = [send(API, oauth2()), send(API, oauth2())];
  network.first.open({ status: 503 });
  expect((await Promise.all(calls)).map(({ delivery }) => delivery)).toEqual(["unsent", "unsent"]);
  expect((await send(API, oauth2())).status).toBe(200);
  expect(network.to(TOKEN_URL)).toHaveLength(2);
});

test("when the fetching call is aborted, one of those that wait takes over", async () => {
  const network = slowNetwork();
  const stop = new AbortController();
  const aborted = run({ transport: network.transport, signal: stop.signal });
  const { send } = run({ transport: network.transport, tokens: aborted.tokens });
  const calls = [aborted.send(API, oauth2()), send(API, oauth2()), send(API, oauth2())];
  await network.asked.opened;
  stop.abort();
  expect((await Promise.all(calls)).map(({ kind }) => kind)).toEqual(["error", "response", "response"]);
  expect(bearers(network)).toEqual(["Bearer token-2", "Bearer token-2"]);
});

test("when the fetching call runs out of time, one with more time takes over", async () => {
  const network = slowNetwork();
  const time = clock();
  const { send } = run({ transport: network.transport, now: time.now });
  const calls = [send(API, oauth2(), { timeout: 1000 }), send(API, oauth2())];
  time.advance(1000);
  network.first.open(failure("unknown", "timed out"));
  expect(await Promise.all(calls)).toMatchObject([{ delivery: "unsent" }, { status: 200 }]);
});

test("a waiting call keeps its own abort and time-out, and leaves the fetch alone", async () => {
  const network = slowNetwork();
  const stop = new AbortController();
  const { send, tokens } = run({ transport: network.transport });
  const fetching = send(API, oauth2());
  const aborted = run({ transport: network.transport, tokens, signal: stop.signal }).send(API, oauth2());
  const hurried = send(API, oauth2(), { timeout: 5 });
  stop.abort();
  expect(await aborted).toEqual(failure("unsent", "the call was aborted while it waited for credentials"));
  expect(await hurried).toEqual(failure("unsent", "timed out after 5ms without credentials"));
  network.first.open({ json: { access_token: "token-1" } });
  expect((await fetching).status).toBe(200);
});

test("a late 401 does not throw away the token that replaced the refused one", async () => {
  const late = gate();
  const network = tokenNetwork({ api: (_, count) => (count === 1 ? late.opened : count === 2 ? { status: 401 } : {}) });
  const { send } = run({ transport: network.transport });
  const calls = [send(API, oauth2()), send(API, oauth2())];
  await Promise.race(calls);
  late.open({ status: 401 });
  await Promise.all(calls);
  expect(bearers(network)).toEqual(["Bearer token-1", "Bearer token-1", "Bearer token-2", "Bearer token-2"]);
});

test("past 1,000 tokens the least recently used one goes", async () => {
  const network = tokenNetwork();
  const { send } = run({ transport: network.transport });
  const use = (number) => send(API, oauth2({ scope: `scope-${number}` }));
  for (let number = 1; number <= 1000; number++) await use(number);
  for (const number of [1, 1001, 1, 2]) await use(number);
  expect(bearers(network).slice(-4)).toEqual([1, 1001, 1, 1002].map((number) => `Bearer token-${number}`));
});
