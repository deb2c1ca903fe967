import { type Stats, closeSync, constants, existsSync, fstatSync, lstatSync, openSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Account, type CallContext, isWithin } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import { permits } from "./account.js";
import { placeOf, through } from "./opened.js";

export interface FileRules {
  /** Folders that a job may not read: the data folder. */
  readonly forbidden: readonly string[];
  /** Folders inside those that it may: run folders. */
  readonly allowed: readonly string[];
  /** Like `allowed`, and also where `account` could not read: plug-in folders. It must not be able to write there. */
  readonly trusted?: readonly string[];
  readonly account?: Account;
}

/** Keeps a job from having the host read a file for it that is not the job's to read. */
export function fileGuard(rules: FileRules): NonNullable<CallContext["guardFile"]> {
  const { account } = rules;
  function objection(descriptor: number, path: string): string | undefined {
    const opened = fstatSync(descriptor);
    const place = process.platform === "linux" ? placeOf(descriptor) : realpathSync.native(path);
    if (isWithin("/proc", place)) return "jobs may not read what is under /proc";
    if (!isSame(opened, lstatSync(place))) return "it was replaced while it was being opened";

    const holding = (folders: readonly string[] = []): string[] =>
      folders.map(realPlace).filter((folder) => isWithin(folder, place));
    const trusted = holding(rules.trusted);
    const open = [...holding(rules.allowed), ...trusted];
    // A folder that holds the data folder does not open it.
    if (holding(rules.forbidden).some((closed) => open.every((folder) => isWithin(folder, closed)))) {
      return "jobs may not read the host's data folder";
    }
    if (!account || trusted.length > 0 || canRead(account, place, opened)) return undefined;
    return `the user ${account.name} may not read it`;
  }

  return (descriptor, path) => {
    let cause: string | undefined;
    try {
      cause = objection(descriptor, path);
    } catch (error) {
      cause = `its place cannot be checked (${(error as NodeJS.ErrnoException).code})`;
    }
    if (cause !== undefined) throw new Refusal(`cannot read ${path}: ${cause}`);
  };
}

function realPlace(folder: string): string {
  const path = resolve(folder);
  return existsSync(path) || dirname(path) === path
    ? realpathSync.native(path)
    : join(realPlace(dirname(path)), basename(path));
}

/** Walks down from the root, holding each folder open, so that all that it judges is on the way to `file`. */
function canRead(account: Account, place: string, file: Stats): boolean {
  let folder = openSync("/", "r");
  try {
    for (const name of dirname(place).split("/").filter(Boolean)) {
      if (!permits(account, "enter", fstatSync(folder))) return false;
      const inner = openSync(through(folder, name), constants.O_DIRECTORY | constants.O_NOFOLLOW);
      closeSync(folder);
      folder = inner;
    }
    const found = lstatSync(through(folder, basename(place)));
    return permits(account, "enter", fstatSync(folder)) && isSame(file, found) && permits(account, "read", file);
  } finally {
    closeSync(folder);
  }
}

function isSame(a: Stats, b: Stats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}
