import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { InvalidCallback, UsageError, verifyCallback } from "../../runtime/client.js";

const KEY = `whsec_${Buffer.from("thirty-two bytes of callback key").toString("base64")}`;
const RUN = { id: "r1", status: "ok", reason: "Größe ✓" };
const BODY = JSON.stringify({ type: "run.ended", timestamp: "2026-01-01T00:00:00Z", data: RUN });

function signed({ body = BODY, age = 0, signer = new Webhook(KEY) } = {}) {
  const at = new Date(Date.now() - age);
  return {
    "webhook-id": "msg_1",
    "webhook-timestamp": String(Math.floor(at.getTime() / 1000)),
    "webhook-signature": signer.sign("msg_1", at, body),
  };
}

test("gives the run of a callback that standardwebhooks signed, in every form of body and headers", () => {
  const headers = signed();
  const capitals = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toUpperCase(), [value]]));
  expect(verifyCallback(BODY, headers, KEY)).toEqual(RUN);
  expect(verifyCallback(Buffer.from(BODY), new Headers(headers), KEY)).toEqual(RUN);
  expect(verifyCallback(new TextEncoder().encode(BODY), capitals, KEY)).toEqual(RUN);
});

test("a key without the prefix counts as its UTF-8 bytes", () => {
  const key = "ein Schlüssel aus Wörtern";
  const signer = new Webhook(new TextEncoder().encode(key), { format: "raw" });
  expect(verifyCallback(BODY, signed({ signer }), key)).toEqual(RUN);
});

test("one good signature among several is enough", () => {
  const headers = signed();
  headers["webhook-signature"] = `v1,AAAA v2,BBBB ${headers["webhook-signature"]}`;
  expect(verifyCallback(BODY, headers, KEY)).toEqual(RUN);
});

test.each([
  ["a changed body", BODY.replace('"ok"', '"failed"'), () => signed(), /signature is wrong/],
  ["a changed id", BODY, () => ({ ...signed(), "webhook-id": "msg_2" }), /signature is wrong/],
  ["another key", BODY, () => signed({ signer: new Webhook("whsec_b3RoZXI=") }), /signature is wrong/],
  ["an empty signature", BODY, () => ({ ...signed(), "webhook-signature": "" }), /signature is wrong/],
  ["no headers", BODY, () => ({}), /no webhook-timestamp header/],
  ["an old one", BODY, () => signed({ age: 600_000 }), /too far from now/],
  ["one from the future", BODY, () => signed({ age: -600_000 }), /too far from now/],
  ["another sender's", "hello", () => signed({ body: "hello" }), /does not tell of a run's end/],
])("refuses %s", (_, body, headers, message) => {
  expect(() => verifyCallback(body, headers(), KEY)).toThrow(InvalidCallback);
  expect(() => verifyCallback(body, headers(), KEY)).toThrow(message);
});

test("the tolerance can be widened", () => {
  expect(verifyCallback(BODY, signed({ age: 600_000 }), KEY, { tolerance: 3_600_000 })).toEqual(RUN);
});

test("an empty key and a parsed body are the caller's mistakes", () => {
  expect(() => verifyCallback(BODY, signed(), "")).toThrow(UsageError);
  expect(() => verifyCallback(JSON.parse(BODY), signed(), KEY)).toThrow(/not parsed JSON/);
});
