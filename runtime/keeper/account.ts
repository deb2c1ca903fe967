import { spawnSync } from "node:child_process";
import { type Stats, readFileSync } from "node:fs";
import { type Account, STANDARD_PATH } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";

/** The user that commands are to run as, by name or by number. */
export function findAccount(user: string): Account {
  if (process.platform !== "linux") throw new Refusal("commands can run as another user only on Linux");
  const [name, , uid, gid, , home = "/"] = passwordEntry(user);
  if (name === undefined) throw new Refusal(`there is no user "${user}" on this machine`);
  if (Number(uid) === 0) {
    throw new Refusal(`the user "${user}" is root, and can read the data folder`, { fix: "Name another user." });
  }
  if (process.geteuid?.() !== 0) {
    throw new Refusal(`only root can run commands as the user "${user}"`, { fix: "Start the host as root." });
  }
  const groups = [gid, ...(ask("id", "-G", "--", name)?.match(/\d+/g) ?? [])].map(Number);
  return { name, uid: Number(uid), gid: Number(gid), groups: [...new Set(groups)], home };
}

/** `getent` also knows the users of a directory service. */
function passwordEntry(user: string): string[] {
  const lines = ask("getent", "passwd", "--", user) ?? readFileSync("/etc/passwd", "utf8");
  const entries = lines.split("\n").map((line) => line.split(":"));
  return entries.find(([name, , uid]) => uid !== undefined && (name === user || uid === user)) ?? [];
}

function ask(program: string, ...args: string[]): string | undefined {
  if (args.some((arg) => arg.includes("\0"))) return undefined;
  const { status, stdout } = spawnSync(program, args, { encoding: "utf8", env: { PATH: STANDARD_PATH } });
  return status === 0 ? stdout : undefined;
}

const BITS = { read: 4, write: 2, enter: 1 };

/** By the owner, group and mode alone. */
export function permits({ uid, groups }: Account, action: keyof typeof BITS, entry: Stats): boolean {
  const shift = entry.uid === uid ? 6 : groups.includes(entry.gid) ? 3 : 0;
  return ((entry.mode >> shift) & BITS[action]) !== 0;
}
