import { chmodSync, chownSync, existsSync, mkdirSync, readFileSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { textBody } from "../../runtime/calls/index.js";
import { findAccount, saveAs } from "../../runtime/keeper/index.js";
import { folder } from "../support/folder.js";
import { otherUser, ownUser, site } from "./support.js";

// A name that no shell can export makes the keeper start the command without a launcher.
const WAYS = [
  ["a launcher", {}],
  ["the keeper itself", { "A.B": "" }],
];

test("an unknown user and root are refused", () => {
  for (const user of ["no-such-user", "--help", "", "a\0b"])
    expect(() => findAccount(user)).toThrow("there is no user");
  for (const user of ["root", "0"]) expect(() => findAccount(user)).toThrow(`the user "${user}" is root`);
});

test.each(WAYS)("started by %s, a command is that user's and no more", async (_, env) => {
  const runAs = otherUser();
  if (!runAs) return;
  const { run, spool, dir } = site({ runAs });
  chmodSync(join(spool, ".."), 0o755);
  const script = `id -u; id -G; echo "$HOME $USER $LOGNAME" > /dev/stdout; ls ${spool} 2> /dev/null || echo closed > /dev/stderr`;
  for (const padding of ["", `\n${"#".repeat(100_000)}`]) {
    const { printed } = await run(script + padding, { env, context: { env: { HOME: "/root", USER: "root" } } });
    expect(printed.stdout).toBe(`${runAs.uid}\n${runAs.groups.join(" ")}\n${runAs.home} nobody nobody\n`);
    expect(printed.stderr).toBe("closed\n");
  }

  mkdirSync(join(dir, "closed/open"), { recursive: true });
  chmodSync(join(dir, "closed"), 0o700);
  const { outcome } = await run("true", { env, cwd: "closed/open" });
  expect(outcome).toMatchObject({ message: expect.stringMatching(/cannot be entered by the user nobody/) });
  expect((await run("sleep 100", { env, timeout: 50 })).outcome.message).toBe("timed out after 50ms");
});

test("a command has the user's other groups", async () => {
  const user = otherUser();
  if (!user) return;
  const { printed } = await site({ runAs: { ...user, groups: [user.gid, 4242] } }).run("id -G");
  expect(printed.both).toBe(`${user.gid} 4242\n`);
});

test("what is saved belongs to the user", async () => {
  const account = otherUser() ?? ownUser();
  const dir = folder({ "in/old": "" });
  symlinkSync("in", join(dir, "link"));
  await saveAs(account)(textBody("reply"), join(dir, "link/a/b/file"), dir);
  expect(readFileSync(join(dir, "in/a/b/file"), "utf8")).toBe("reply");
  for (const name of ["a", "a/b", "a/b/file"]) {
    expect(statSync(join(dir, "in", name))).toMatchObject({ uid: account.uid, gid: account.gid });
  }
});

test("no link leads a save elsewhere", async () => {
  const account = otherUser() ?? ownUser();
  const [dir, outside] = [folder(), folder({ precious: "kept" })];
  chownSync(dir, account.uid, account.gid);
  const save = (name, root = dir) => saveAs(account)(textBody("reply"), join(root, name), root);
  symlinkSync(outside, join(dir, "out"));
  symlinkSync(join(outside, "precious"), join(dir, "file"));
  await expect(save("out/new/file")).rejects.toThrow("a link leads out of the run's folder");
  await save("file");
  chmodSync(outside, 0o555);
  await expect(save("precious", join(dir, "out"))).rejects.toThrow("a link leads out of the run's folder");
  chmodSync(outside, 0o700);
  expect([readdirSync(outside), readFileSync(join(outside, "precious"), "utf8")]).toEqual([["precious"], "kept"]);
  expect([readdirSync(dir), existsSync(join(dir, "file"))]).toEqual([["file", "out"], true]);
});
