import { describe, expect, test, vi } from "vitest";
import { LOGIN_LIFETIME } from "../../../runtime/host/index.js";
import { DIALECTS } from "../../support/store.js";
import { PASSWORD, accessHost } from "./host.js";

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a login ends by logging out or with time", async () => {
    const { call, status, user, logIn, clock, events, store } = await accessHost(dialect);
    const [first, second] = [await user("ann", "viewer"), (await logIn(" Ann ")).browser];
    expect((await call("POST /logout", undefined, first)).setCookie).toMatch(/=; Max-Age=0;/);
    expect([await status("GET /me", undefined, first), await status("GET /me", undefined, second)]).toEqual([401, 200]);
    expect([await status("POST /logout", undefined, first), await status("POST /logout", undefined, {})]).toEqual([
      204, 204,
    ]);
    expect((await events()).slice(3)).toEqual(["login.ended user/ann by ann"]);
    clock.time += LOGIN_LIFETIME;
    expect(await status("GET /me", undefined, second)).toBe(401);
    await logIn("ann");
    expect(await store.read((db) => db.selectFrom("logins").selectAll().execute())).toHaveLength(1);
  });

  test("an unknown user gets the answer of a wrong password, and the name is not kept", async () => {
    const { user, logIn, written } = await accessHost(dialect);
    await user("ann", "viewer");
    const wrong = await logIn("ann", "not her password");
    expect([wrong.status, wrong.setCookie]).toEqual([401, null]);
    for (const name of ["hunter2", "a\0b", ""]) expect((await logIn(name)).body).toEqual(wrong.body);
    expect(await written()).not.toMatch(/hunter2|not her/);
  });

  test("changing your password needs the current one, and ends your other logins", async () => {
    const { call, status, user, logIn } = await accessHost(dialect);
    const [here, there] = [await user("ann", "viewer"), (await logIn("ann")).browser];
    const change = { currentPassword: PASSWORD, password: "eight red lanterns" };
    expect(await status("POST /me/password", { ...change, currentPassword: "a guess" }, here)).toBe(403);
    expect(await status("POST /me/password", change)).toBe(403);
    const { browser } = await call("POST /me/password", change, here);
    expect(await Promise.all([here, there, browser].map((each) => status("GET /me", undefined, each)))).toEqual([
      401, 401, 200,
    ]);
    expect([(await logIn("ann")).status, (await logIn("ann", change.password)).status]).toEqual([401, 200]);
  });
});

test("the cookie is hidden from scripts and other sites, and is Secure for an HTTPS page", async () => {
  const { user, logIn, url } = await accessHost();
  await user("ann", "viewer");
  expect((await logIn("ann")).setCookie).toMatch(/Max-Age=43200; Path=\/; Expires=[^;]+; HttpOnly; SameSite=Strict$/);
  expect((await logIn("ann", PASSWORD, { origin: url.replace("http", "https") })).setCookie).toContain("; Secure");
});

test("a change by cookie must come from the host's own page", async () => {
  const { status, user, logIn, url } = await accessHost();
  const { cookie } = await user("ann", "admin");
  const others = [{ origin: "http://127.0.0.1:1" }, { origin: "null" }, { "sec-fetch-site": "same-site", origin: url }];
  for (const from of [...others, {}]) {
    for (const line of ["PUT /users/ann", "POST /logout"])
      expect(await status(line, {}, { cookie, ...from })).toBe(403);
  }
  for (const from of others) expect((await logIn("ann", PASSWORD, from)).status).toBe(403);
  for (const from of [{ origin: url }, { "sec-fetch-site": "same-origin", origin: "https://proxy.example" }]) {
    expect(await status("PUT /users/ann", {}, { cookie: `other=1; ${cookie}`, ...from })).toBe(200);
  }
  expect(await status("GET /me", undefined, { cookie })).toBe(200);
  expect(await status("GET /me", undefined, { cookie, authorization: "Bearer wrong" })).toBe(401);
});

test("failed logins are limited, also in parallel, and a good one does not reset the count", async () => {
  const { user, logIn, clock, status } = await accessHost("sqlite", { limits: { logins: 3 } });
  const browser = await user("ann", "viewer");
  await status("POST /me/password", { currentPassword: "a guess", password: PASSWORD }, browser);
  expect((await logIn("ann")).status).toBe(200);
  const guesses = await Promise.all(Array.from({ length: 5 }, () => logIn("ann", "a guess")));
  expect(guesses.map((each) => each.status).sort()).toEqual([401, 401, 429, 429, 429]);
  clock.time += 20_000;
  const { body, headers } = await logIn("ann");
  expect(body.detail).toBe("The limit of 3 failed logins a minute from one address is reached. Try again in 40 s.");
  expect(headers.get("retry-after")).toBe("40");
  clock.time += 40_000;
  expect((await logIn("ann")).status).toBe(200);
});

test("a login that a change of password overtakes fails", async () => {
  const { call, user, logIn, store } = await accessHost();
  await user("ann", "viewer");
  const read = store.read.bind(store);
  const change = () => call("PUT /users/ann", { password: "eight red lanterns" });
  vi.spyOn(store, "read").mockImplementationOnce((work) => read(work).finally(change));
  expect((await logIn("ann")).status).toBe(401);
});
