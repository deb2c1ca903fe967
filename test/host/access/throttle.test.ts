import { expect, test } from "vitest";
import { Throttle } from "../../../runtime/host/access/throttle.js";

const wrong = () => Promise.resolve(false);

test.each([
  ["192.0.2.1", "::ffff:192.0.2.1", "::ffff:192.0.2.2"],
  ["2001:db8::1", "2001:db8:0:0:5:6:7:8", "2001:db8:0:1::1"],
])("%s counts together with %s, but not with %s", async (address, same, other) => {
  const throttle = new Throttle(1, { now: () => 0 });
  await throttle.guess(address, wrong);
  await expect(throttle.guess(same, wrong)).rejects.toMatchObject({ kind: "busy", retryAfter: 60 });
  expect(await throttle.guess(other, wrong)).toBe(false);
});

test("it remembers only the failures of the last minute", async () => {
  let time = 0;
  const throttle = new Throttle(10, { now: () => time });
  for (; time < 1_000_000; time += 1000) {
    await throttle.guess(`2001:db8:${time / 1000}::1`, wrong);
    await throttle.guess(`2001:db8:${time / 1000}:1::1`, () => Promise.resolve(true));
    await throttle
      .guess(`2001:db8:${time / 1000}:2::1`, () => Promise.reject(new Error("busy")))
      .catch(() => undefined);
  }
  expect(throttle.size).toBe(60);
});
