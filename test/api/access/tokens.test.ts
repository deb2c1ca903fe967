import { describe, expect, test, vi } from "vitest";
import { Access } from "../../../runtime/host/index.js";
import { DIALECTS, testServices } from "../../support/store.js";
import { ADMIN, accessHost, bearer } from "./host.js";

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a token is shown once, works without queries, and stops at once when revoked", async () => {
    const { call, status, store, events, written } = await accessHost(dialect);
    const made = await call("POST /tokens", { name: "night/ci", role: "operator" });
    const { token, ...listed } = made.body;
    expect([made.status, made.headers.get("cache-control")]).toEqual([201, "no-store"]);
    expect(token).toMatch(/^jobwright_[0-9a-f]{64}$/);
    expect((await call("GET /tokens")).body).toEqual({ items: [listed], next: null });
    expect((await call("GET /me", undefined, bearer(token))).body).toEqual({
      name: "token:night/ci",
      role: "operator",
    });
    expect(await written()).not.toMatch(new RegExp(`${token.slice(-20)}|${ADMIN}`));

    const uses = [vi.spyOn(store, "read"), vi.spyOn(store, "write")];
    expect([await status("GET /me", undefined, bearer(token)), await status("GET /me")]).toEqual([200, 200]);
    for (const use of uses) expect(use).not.toHaveBeenCalled();

    expect(await status("POST /tokens", { name: "night/ci", role: "viewer" })).toBe(409);
    expect(await status("DELETE /tokens/night%2Fci")).toBe(204);
    expect(await status("GET /me", undefined, bearer(token))).toBe(401);
    expect(await status("DELETE /tokens/night%2Fci")).toBe(404);
    expect(await events()).toEqual([
      "token.created token/night/ci by token:JOBWRIGHT_ADMIN_TOKEN",
      "token.revoked token/night/ci by token:JOBWRIGHT_ADMIN_TOKEN",
    ]);
  });

  test("tokens expire, and come in pages", async () => {
    const { call, status, clock } = await accessHost(dialect);
    const { token, expiresAt } = (await call("POST /tokens", { name: "b", role: "viewer", expiresIn: "2h" })).body;
    expect([expiresAt, await status("GET /me", undefined, bearer(token))]).toEqual(["2030-01-01T02:00:00.000Z", 200]);
    clock.time += 2 * 3_600_000;
    expect(await status("GET /me", undefined, bearer(token))).toBe(401);
    await call("POST /tokens", { name: "a", role: "viewer" });
    expect((await call("GET /tokens?limit=1")).body).toMatchObject({ items: [{ name: "a" }], next: "a" });
    expect((await call("GET /tokens?limit=1&after=a")).body).toMatchObject({ items: [{ name: "b" }], next: null });
  });
});

test("a look-up that a revocation overtakes is not remembered", async () => {
  const { access, call, store } = await accessHost();
  const { token } = (await call("POST /tokens", { name: "ci", role: "viewer" })).body;
  const read = store.read.bind(store);
  vi.spyOn(store, "read").mockImplementationOnce((work) => read(work).finally(() => call("DELETE /tokens/ci")));
  expect(await access.tokens.identify(token)).toBeDefined();
  expect(await access.tokens.identify(token)).toBeUndefined();
});

test("only an administrator manages tokens and users, and strangers all get one answer", async () => {
  const { call, status } = await accessHost();
  const author = bearer((await call("POST /tokens", { name: "ci", role: "author" })).body.token);
  const lines = ["POST /tokens", "GET /tokens", "DELETE /tokens/ci", "GET /users", "GET /users/a", "PUT /users/a"];
  for (const line of [...lines, "DELETE /users/a"]) expect(await status(line, undefined, author), line).toBe(403);
  for (const headers of [{}, bearer(""), bearer("wrong"), bearer("jobwright_0"), { authorization: ADMIN }]) {
    const { body } = await call("GET /tokens", undefined, headers);
    expect(body).toEqual({ title: "Unauthorized", status: 401, detail: "This needs a valid token or login." });
  }
});

test("a bad request for a token names its place", async () => {
  const { call } = await accessHost();
  const bad = {
    name: ["", "..", "a\0b", "a\nb", "a ", "x".repeat(129), "JOBWRIGHT_ADMIN_TOKEN"],
    role: ["root"],
    expiresIn: ["soon", "0s", 5],
  };
  for (const [path, values] of Object.entries(bad)) {
    for (const value of values) {
      const { body } = await call("POST /tokens", { name: "ci", role: "viewer", [path]: value });
      expect(body).toMatchObject({ status: 400, problems: [{ path }] });
    }
  }
});

test("an administrator's token that is short, or that no header can carry, is refused", async () => {
  const services = await testServices();
  const start = (adminToken) => () => new Access({ ...services, settings: { ...services.settings, adminToken } });
  expect(start("x".repeat(15))).toThrow("JOBWRIGHT_ADMIN_TOKEN needs at least 16 characters");
  expect(start("€".repeat(16))).toThrow(/printable ASCII/);
  expect(await start(`${"x".repeat(16)}\n`)().tokens.identify("x".repeat(16))).toMatchObject({ role: "admin" });
  expect(await start(undefined)().tokens.identify("")).toBeUndefined();
});
