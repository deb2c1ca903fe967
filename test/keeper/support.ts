import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { readState } from "../../runtime/calls/index.js";
import { Keeper, findAccount } from "../../runtime/keeper/index.js";
import { SpoolFolder } from "../../runtime/keeper/spool-folder.js";
import { alive, until } from "../calls/command/support.js";
import { callContext } from "../support/call-context.js";
import { folder } from "../support/folder.js";

export { alive, announced, until } from "../calls/command/support.js";

export const MB = 1024 * 1024;
/** Holds a script until the test calls `go`. */
export const WAIT = "until [ -e go ]; do sleep 0.01; done";

/** The user `nobody` for root. Anyone else must be refused, and gets undefined. */
export function otherUser() {
  if (process.getuid() === 0) return findAccount("nobody");
  expect(() => findAccount("nobody")).toThrow('only root can run commands as the user "nobody"');
  return undefined;
}

export function commandCall(script, call) {
  return { kind: "command", shell: "sh", script, display: script, env: {}, path: [], use: "whole", ...call };
}

/** A spool folder and a run's folder, with a host on them that can be replaced. */
export function site({ runAs, spool = join(folder(), "spool") } = {}) {
  const dir = join(folder(), "run");
  mkdirSync(dir);
  chmodSync(join(dir, ".."), 0o755);
  chmodSync(dir, 0o777);
  const keepers = new Set();
  let count = 0;

  function follow(method, id, script, { context, listen, ...call } = {}) {
    const printed = { stdout: "", stderr: "", both: "" };
    const controller = new AbortController();
    function record(stream, text) {
      printed[stream] += text;
      printed.both += text;
    }
    const lent = callContext({ env: { PATH: process.env.PATH }, folder: dir, signal: controller.signal, ...context });
    const ended = self.keeper[method](id, commandCall(script, call), lent, listen ?? record);
    return { id, printed, ended, abort: () => controller.abort() };
  }
  const self = {
    dir,
    spool,
    keeper: new Keeper({ folder: spool, runAs }),
    start: (script, options) => follow("run", `c${++count}`, script, options),
    rejoin: ({ id }, options) => follow("rejoin", id, "", options),
    async run(script, options) {
      const command = self.start(script, options);
      return { ...command, outcome: await command.ended };
    },
    state: ({ id }) => new SpoolFolder(spool).withRecord(id, readState) ?? {},
    /** Gives its record, once its shell runs. */
    async started(command) {
      await until(() => self.state(command).shell);
      keepers.add(self.state(command).claim.keeper.pid);
      return self.state(command);
    },
    restart() {
      self.keeper.close();
      self.keeper = new Keeper({ folder: spool, runAs });
    },
    go: () => writeFileSync(join(dir, "go"), ""),
  };
  onTestFinished(async () => {
    self.restart();
    await Promise.all(self.keeper.ids().map((id) => self.keeper.discard(id)));
    await until(() => ![...keepers].some(alive));
  });
  return self;
}

export function ownUser() {
  return { name: "me", uid: process.getuid(), gid: process.getgid(), groups: [process.getgid()], home: "/" };
}
