// Finds the files of a pattern. Each folder is opened and shown to the guard before anything in it is looked at, so a
// trigger learns nothing, not even that a name exists, of a place that its job could not read.
import { type BigIntStats, constants } from "node:fs";
import { lstat, open, opendir, stat } from "node:fs/promises";
import { posix } from "node:path";
import { type CallContext, systemCause } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import { through } from "../../keeper/index.js";
import { ANY_DEPTH, type FoundFile, hasWildcard, matchesName, parsePathPattern } from "../../scheduler/index.js";
import { Turns } from "../catalog/index.js";

const MOST = { files: 10_000, entries: 200_000, depth: 32 };
const WITHOUT_WAITING = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;

export interface SearchRules extends Pick<CallContext, "guardFile" | "signal"> {
  readonly except: readonly string[];
}

/** Node has four threads for files, and a share that hangs keeps those that touch it. So each share gets only one. */
const shares = new Map<string, { readonly turns: Turns; users: number }>();

/** Undefined if the folder does not exist. Throws a Refusal. */
export async function findFiles(pattern: string, rules: SearchRules): Promise<FoundFile[] | undefined> {
  const { folder, names } = parsePathPattern(pattern);
  if (process.platform !== "win32" && !folder.startsWith("/"))
    throw new Refusal(`"${pattern}" is not an absolute path`);
  const key = folder.split("/", 3).join("/");
  const share = shares.get(key) ?? { turns: new Turns(1), users: 0 };
  shares.set(key, share);
  share.users++;
  try {
    return await new Search(pattern, rules, share.turns).from(folder, names);
  } catch (error) {
    throw codeOf(error) === undefined ? error : new Refusal(`cannot read ${folder}: ${systemCause(error)}`);
  } finally {
    if (--share.users === 0) shares.delete(key);
  }
}

class Search {
  readonly #pattern: string;
  readonly #rules: SearchRules;
  readonly #turns: Turns;
  readonly #found: FoundFile[] = [];
  #entries = 0;

  constructor(pattern: string, rules: SearchRules, turns: Turns) {
    this.#pattern = pattern;
    this.#rules = rules;
    this.#turns = turns;
  }

  async from(folder: string, names: readonly string[]): Promise<FoundFile[] | undefined> {
    // Where the folder is missing, the nearest one around it decides whether the job may know that.
    for (let nearest = folder; ; nearest = posix.dirname(nearest)) {
      try {
        await this.#within(nearest, async (held) => nearest === folder && this.#search(folder, held, names, 0));
        return nearest === folder ? this.#found : undefined;
      } catch (error) {
        if (error instanceof Forbidden) throw new Refusal(error.message.replace(nearest, () => folder));
        if (!isAbsence(error) || posix.dirname(nearest) === nearest) throw error;
      }
    }
  }

  /** `held` leads to the very folder that the guard has seen, whatever becomes of its path. */
  async #within(folder: string, action: (held: string) => Promise<unknown>): Promise<void> {
    const handle = await this.#ask(() => open(folder, WITHOUT_WAITING | constants.O_DIRECTORY));
    try {
      this.#guard(handle.fd, folder);
      await action(process.platform === "linux" ? through(handle.fd) : folder);
    } finally {
      await handle.close();
    }
  }

  async #search(folder: string, held: string, names: readonly string[], depth: number): Promise<void> {
    const [name = "", ...rest] = names;
    if (depth > MOST.depth) throw new Overflow(`${this.#pattern} leads deeper than the limit of ${MOST.depth} folders`);
    if (name === ANY_DEPTH) await this.#search(folder, held, rest, depth);
    for (const match of hasWildcard(name) ? await this.#list(held, name) : [name]) {
      const [path, inner] = [posix.join(folder, match), name === ANY_DEPTH ? names : rest];
      try {
        if (inner.length > 0) await this.#within(path, (next) => this.#search(path, next, inner, depth + 1));
        else if (!this.#rules.except.some((each) => matchesName(each, match)))
          await this.#add(path, `${held}/${match}`);
      } catch (error) {
        if (!(error instanceof Forbidden || isAbsence(error) || codeOf(error) === "EACCES")) throw error;
      }
    }
  }

  async #list(held: string, pattern: string): Promise<string[]> {
    const names: string[] = [];
    const listing = await this.#ask(() => opendir(held, { bufferSize: 512 }));
    try {
      for (let entry; (entry = await this.#ask(() => listing.read()));) {
        if (++this.#entries > MOST.entries)
          throw new Overflow(`the folders of ${this.#pattern} hold more than the limit of ${MOST.entries} entries`);
        // A link could lead in a circle.
        if ((pattern !== ANY_DEPTH || entry.isDirectory()) && matchesName(pattern, entry.name)) names.push(entry.name);
      }
    } finally {
      await listing.close();
    }
    return names.sort();
  }

  async #add(path: string, held: string): Promise<void> {
    const entry = await this.#ask(() => lstat(held, { bigint: true }));
    const file = entry.isSymbolicLink() ? await this.#follow(path, held) : entry;
    if (!file?.isFile()) return;
    if (this.#found.length >= MOST.files)
      throw new Overflow(`${this.#pattern} matches more than the limit of ${MOST.files} files`);
    const { ino, size, mtimeMs, ctimeMs } = file;
    this.#found.push({
      path,
      inode: String(ino),
      size: Number(size),
      modifiedAt: Number(mtimeMs),
      changedAt: Number(ctimeMs),
    });
  }

  async #follow(path: string, held: string): Promise<BigIntStats | undefined> {
    // Opening a device can set it off.
    if (!(await this.#ask(() => stat(held))).isFile()) return undefined;
    const handle = await this.#ask(() => open(held, WITHOUT_WAITING));
    try {
      this.#guard(handle.fd, path);
      return await this.#ask(() => handle.stat({ bigint: true }));
    } finally {
      await handle.close();
    }
  }

  #guard(descriptor: number, path: string): void {
    try {
      this.#rules.guardFile?.(descriptor, path);
    } catch (error) {
      throw error instanceof Refusal ? new Forbidden(error.message) : error;
    }
  }

  #ask<T>(question: () => Promise<T>): Promise<T> {
    return this.#turns.take(() => {
      if (this.#rules.signal.aborted) throw new Refusal("the search was given up");
      return question();
    });
  }
}

class Forbidden extends Error {}

class Overflow extends Refusal {
  constructor(message: string) {
    super(message, { fix: "Narrow the path, or move old files away" });
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function isAbsence(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ELOOP"].includes(codeOf(error) ?? "");
}
