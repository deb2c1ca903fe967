// The keeper: the process that starts a host's commands and outlives that host. It ends once its host is gone and its
// last command has ended. The host's side of it is runtime/keeper.
//
// A fork costs more the larger the process is. So this folder, and what it takes from ../command, imports nothing but
// types from the rest of Jobwright. That is also why it lies here: any other folder would have to load all of `calls`.
import { rmSync } from "node:fs";
import { KeptCommand } from "./kept-command.js";
import { messageWriter, readLines } from "./lines.js";
import type { KeeperNotice, KeeperOrder, KeeperSettings, StartOrder } from "./messages.js";
import { Starter } from "./starter.js";

const LOOK_FOR_ABORTS_EVERY = 100;

const settings = JSON.parse(process.argv[2] ?? "") as KeeperSettings;
const starter = new Starter(settings.account);
const commands = new Map<string, KeptCommand>();
const tell: (notice: KeeperNotice) => void = messageWriter(process.stdout);
let hostIsGone = false;

// When a machine shuts down, every process gets one of these. We stay to record what it does to the commands.
for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => undefined);

readLines(process.stdin, (line) => {
  const order = JSON.parse(line) as KeeperOrder;
  if ("abort" in order) commands.get(order.abort)?.abort();
  else void keep(order);
});

process.stdin.on("error", () => undefined);
process.stdin.on("close", () => {
  hostIsGone = true;
  setInterval(() => commands.forEach((command) => command.abortIfAsked()), LOOK_FOR_ABORTS_EVERY);
  leaveIfDone();
});

async function keep(order: StartOrder): Promise<void> {
  const id = order.start;
  let command: KeptCommand;
  try {
    command = new KeptCommand(settings, order, () => tell({ id }));
  } catch (error) {
    tell({ id, refused: (error as Error).message });
    return;
  }
  commands.set(id, command);
  await command.run(starter);
  commands.delete(id);
  command.close();
  tell({ id });
  leaveIfDone();
}

function leaveIfDone(): void {
  if (!hostIsGone || commands.size > 0) return;
  rmSync(settings.lease, { force: true });
  process.exit();
}
