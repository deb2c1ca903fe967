import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { masking } from "../../runtime/supervisor/masking.js";
import { outlineError } from "../../runtime/supervisor/reports/error-outline.js";
import { storeReport } from "../../runtime/supervisor/reports/folder.js";
import { folder } from "../support/folder.js";

// Made at run time, so that it is in no source file.
const secret = ["hun", "ter", 2].join("");
const outline = (error) => outlineError(error, masking([]));

test.each([
  ["its message", () => new Error(secret)],
  ["a message that looks like a stack", () => new Error(`x\n    at ${secret} (node:${secret}:1:1)`)],
  [
    "a message that was replaced",
    () => {
      const error = new Error(`x\n    at f (/${secret}.js:1:1)\n    at ${secret}`);
      return Object.assign(error, { stack: error.stack, message: "other" });
    },
  ],
  ["its name, code and other fields", () => Object.assign(new Error(), { name: secret, code: secret, token: secret })],
  ["its cause", () => new Error("x", { cause: new Error(secret, { cause: secret }) })],
  ["a function's name", { [secret]: () => new Error("x") }[secret]],
])("an error's outline keeps the frames, and no secret from %s", (_, make) => {
  const outlined = outline(make());
  expect(outlined.frames[0]).toMatch(/reports\.test\.ts:\d+:\d+/);
  expect(JSON.stringify(outlined)).not.toContain(secret);
});

test("a known secret is masked even where it looks like a code", () => {
  expect(outlineError(Object.assign(new Error(), { code: "ERR_OPEN_SESAME" }), masking(["OPEN_SESAME"])).code).toBe(
    "ERR_******",
  );
});

test("causes are followed, but not in circles", () => {
  const error = Object.assign(new RangeError("x"), { code: "SQLITE_FULL" });
  error.cause = error;
  expect(outline(error).cause).toMatchObject({ name: "RangeError", code: "SQLITE_FULL" });
  expect(outline(error).cause.cause.cause.cause).toBeUndefined();
});

test("the newest 50 reports are kept, and other files are left alone", () => {
  const dir = folder({ "crash-notes.json": "", "failures.json": "" });
  const store = (second) => basename(storeReport(dir, { time: new Date(second * 1000).toISOString(), pid: 1 }));
  const names = Array.from({ length: 55 }, (_, second) => store(100 + second));
  expect(readdirSync(dir).sort()).toEqual([...names.slice(5), "crash-notes.json", "failures.json"]);
  const afterTheClockWentBack = store(1);
  expect(readdirSync(dir).sort().slice(0, 50)).toEqual([afterTheClockWentBack, ...names.slice(6)]);
});
