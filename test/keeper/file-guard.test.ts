import { chmodSync, closeSync, openSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readCredentialFile } from "../../runtime/calls/auth/credential-file.js";
import { networkTransport } from "../../runtime/calls/index.js";
import { fileGuard } from "../../runtime/keeper/index.js";
import { callContext, wireRequest } from "../support/call-context.js";
import { folder } from "../support/folder.js";
import { service } from "../support/service.js";

const FILES = ["data/key", "data/runs/1/report", "data/plugins/p/ca.pem", "data-2/file", "open/file", "closed/in/file"];
const CLOSED = "jobs may not read the host's data folder";
const STRANGER = { name: "batch", uid: 4242, gid: 4242, groups: [4242], home: "/" };

function site(more = {}) {
  const dir = folder(Object.fromEntries(FILES.map((name) => [name, "text"])));
  chmodSync(dir, 0o755);
  const at = (name) => join(dir, name);
  const rules = { forbidden: [at("data")], allowed: [at("data/runs/1"), dir], trusted: [at("data/plugins/p")] };
  const guard = fileGuard({ ...rules, ...more });
  /** Gives the objection. `meanwhile` happens between the opening and the judging. */
  function judge(path, meanwhile) {
    const descriptor = openSync(path, "r");
    onTestFinished(() => closeSync(descriptor));
    meanwhile?.();
    try {
      return guard(descriptor, path);
    } catch (error) {
      return error.message.replace(`cannot read ${path}: `, "");
    }
  }
  return { dir, at, guard, judge };
}

test("the data folder is closed, except for the folders that are named inside it", () => {
  const { at, judge } = site();
  expect(FILES.map((name) => judge(at(name)))).toEqual([CLOSED, ...Array(5).fill(undefined)]);
  expect(judge("/proc/self/status")).toBe("jobs may not read what is under /proc");
});

test("the file that was opened is judged, not its name", () => {
  const { at, judge } = site();
  const link = at("data/runs/1/link");
  symlinkSync(at("data/key"), link);
  expect(judge(link)).toBe(CLOSED);
  expect(judge(link, () => renameSync(at("open/file"), link))).toBe(CLOSED);
  expect(judge(link, () => rmSync(link))).toMatch(/cannot be checked/);
});

test("with an account, only what that user could read is open, and a plug-in's files", () => {
  const { at, judge } = site({ account: STRANGER });
  const refused = "the user batch may not read it";
  for (const name of ["open", "open/file", "closed/in", "closed/in/file"]) chmodSync(at(name), 0o755);
  for (const name of ["closed", "data/plugins", "data/runs/1/report"]) chmodSync(at(name), 0o700);
  const names = ["open/file", "closed/in/file", "data/runs/1/report", "data/plugins/p/ca.pem"];
  expect(names.map((name) => judge(at(name)))).toEqual([undefined, refused, refused, undefined]);

  const member = site({ account: { ...STRANGER, groups: [4242, process.getgid()] } });
  chmodSync(member.at("open"), 0o710);
  chmodSync(member.at("open/file"), 0o640);
  expect(member.judge(member.at("open/file"))).toBeUndefined();
});

test("uploads, TLS files and credential files pass the guard", async () => {
  const { dir, at, guard } = site();
  const api = await service(() => ({}));
  const context = callContext({ folder: dir, guardFile: guard });
  const refusal = { kind: "error", message: `cannot read ${at("data/key")}: ${CLOSED}`, delivery: "final" };
  const upload = (file) =>
    networkTransport(wireRequest(api.url, { method: "PUT", body: { kind: "file", file } }), context);
  expect(await upload("data/key")).toEqual(refusal);
  const secure = wireRequest(api.url.replace("http", "https"), { tls: { ca: "data/key", verify: true } });
  expect(await networkTransport(secure, context)).toEqual(refusal);
  await expect(readCredentialFile("TOKEN_FILE", "data/key", context)).rejects.toThrow(CLOSED);
  expect(api.requests).toEqual([]);
  expect((await upload("data/runs/1/report")).status).toBe(200);
});
