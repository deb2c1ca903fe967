import { describe, expect, test } from "vitest";
import { DIALECTS } from "../../support/store.js";
import { PASSWORD, accessHost } from "./host.js";

describe.each(DIALECTS)("on %s", (dialect) => {
  test("only the latest set-up link works, and racing uses make one administrator", async () => {
    const { access, call, events, written } = await accessHost(dialect);
    const setUp = (secret, name) => call("POST /setup", { secret, name, password: PASSWORD }, {});
    expect((await setUp("", "ann")).status).toBe(403);
    const [old, secret] = [await access.setupSecret(), await access.setupSecret()];
    expect(await written()).not.toContain(secret);
    expect((await setUp(old, "ann")).status).toBe(403);

    const tries = await Promise.all(["Ann", "Bo", "Cy"].map((name) => setUp(secret, name)));
    expect(tries.map(({ status }) => status).sort()).toEqual([201, 403, 403]);
    const { browser, body } = tries.find(({ status }) => status === 201);
    expect((await call("GET /users", undefined, browser)).body.items).toMatchObject([
      { name: body.name, role: "admin" },
    ]);
    expect(await access.setupSecret()).toBeUndefined();
    const who = `user/${body.name} by ${body.name}`;
    expect(await events()).toEqual([`user.created ${who}`, `login.started ${who}`]);
  });

  test("the last administrator stays, even when two leave at once", async () => {
    const { call, status, user } = await accessHost(dialect);
    await Promise.all([user("ann", "admin"), user("bo", "admin")]);
    const results = await Promise.all([status("DELETE /users/ann"), status("PUT /users/bo", { role: "viewer" })]);
    expect(results.filter((each) => each === 409)).toHaveLength(1);
    const [{ name }] = (await call("GET /users")).body.items.filter(({ role }) => role === "admin");
    expect([await status(`DELETE /users/${name}`), await status(`PUT /users/${name}`, { role: "author" })]).toEqual([
      409, 409,
    ]);
  });

  test("a change of a user reaches their logins at once, and the audit trail", async () => {
    const { call, status, user, logIn, events, written } = await accessHost(dialect);
    const first = await user("Ann", "author");
    await call("PUT /users/ann", { role: "viewer" });
    await call("PUT /users/ann", { role: "viewer" });
    expect((await call("GET /me", undefined, first)).body).toEqual({ name: "ann", role: "viewer" });
    expect((await call("GET /users/ANN")).body).toEqual({
      name: "ann",
      role: "viewer",
      createdAt: "2030-01-01T00:00:00.000Z",
    });

    await call("PUT /users/ann", { password: "eight red lanterns" });
    expect([await status("GET /me", undefined, first), (await logIn("ann")).status]).toEqual([401, 401]);
    const { browser } = await logIn("ann", "eight red lanterns");
    expect(await written()).not.toMatch(new RegExp(`lanterns|${browser.cookie.split("=")[1]}`));

    expect([await status("DELETE /users/ann"), await status("GET /users/ann")]).toEqual([204, 404]);
    await call("PUT /users/ann", { role: "admin", password: PASSWORD });
    expect(await status("GET /me", undefined, browser)).toBe(401);
    const admin = "user/ann by token:JOBWRIGHT_ADMIN_TOKEN";
    expect(await events()).toEqual([
      `user.created ${admin}`,
      "login.started user/ann by ann",
      `user.changed ${admin}`,
      `user.changed ${admin}`,
      "login.failed user/ann by null",
      "login.started user/ann by ann",
      `user.deleted ${admin}`,
      `user.created ${admin}`,
    ]);
  });
});

test("the set-up link takes over no user, and ends when an administrator is made another way", async () => {
  const { access, status, user } = await accessHost();
  const setup = { secret: await access.setupSecret(), name: "ann", password: PASSWORD };
  await user("ann", "viewer");
  expect(await status("POST /setup", setup, {})).toBe(409);
  await user("bo", "admin");
  expect(await status("POST /setup", { ...setup, name: "cy" }, {})).toBe(403);
});

test("a bad user names its place", async () => {
  const { call } = await accessHost();
  const problem = async (name, body) => (await call(`PUT /users/${name}`, body)).body.detail;
  expect(await problem("token:ci", { role: "viewer", password: PASSWORD })).toMatch(
    /name.*must start with a letter or digit/,
  );
  expect(await problem("ann", { role: "viewer", password: "short" })).toMatch(/password.*at least 12 characters/);
  expect(await problem("ann", { role: "viewer" })).toMatch(/password.*required for a new user/);
  expect(await problem("ann", { password: PASSWORD })).toMatch(/role.*required for a new user/);
});
