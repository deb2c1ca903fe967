import { scrypt } from "node:crypto";
import { expect, test, vi } from "vitest";
import { Passwords } from "../../../runtime/host/access/passwords.js";

vi.mock("node:crypto", async (original) => {
  const crypto = await original();
  return { ...crypto, scrypt: vi.fn(crypto.scrypt) };
});

const CHEAP = { N: 16, r: 8, p: 1 };

test("a hash is salted, and is checked at the cost that it was made with", async () => {
  const [today, earlier] = [new Passwords(), new Passwords(CHEAP)];
  expect(await today.hash("caf\u00e9")).toMatch(/^scrypt\$32768\$8\$3\$/);
  const stored = await earlier.hash("caf\u00e9");
  expect(await earlier.hash("caf\u00e9")).not.toBe(stored);
  expect([await today.matches("cafe\u0301", stored), await today.matches("cafe", stored)]).toEqual([true, false]);
});

test("having no password costs the same hash, and matches nothing", async () => {
  const passwords = new Passwords(CHEAP);
  scrypt.mockClear();
  expect([await passwords.matches("", undefined), await passwords.matches("", null)]).toEqual([false, false]);
  expect(scrypt.mock.calls.map((call) => call[3])).toMatchObject([CHEAP, CHEAP]);
});

test("a flood takes one thread, and its excess is refused, but a new password is not", async () => {
  const passwords = new Passwords(CHEAP);
  let [busy, most] = [0, 0];
  scrypt.mockImplementation((_password, _salt, size, _cost, done) => {
    most = Math.max(most, ++busy);
    setImmediate(() => (busy--, done(null, Buffer.alloc(size))));
  });
  const guesses = Array.from({ length: 40 }, () => passwords.matches("a guess", undefined));
  const results = await Promise.allSettled([...guesses, passwords.hash("new")]);
  scrypt.mockReset();
  expect(results.flatMap(({ reason }) => reason?.kind ?? [])).toEqual(Array(8).fill("busy"));
  expect([most, results.at(-1).status]).toEqual([1, "fulfilled"]);
});
