// Which files fire a trigger, given what it remembers and what a look has found.
import { formatDuration, formatSize } from "../../definitions/index.js";
import type { FileWatch } from "./file.js";
import { type Conclusion, type Occasion, describeInterval } from "./watched.js";

const FIRINGS_A_COMMIT = 100;

export interface FoundFile {
  readonly path: string;
  readonly inode: string;
  readonly size: number;
  readonly modifiedAt: number;
  /** Of its entry, which a move or a new mode changes too. */
  readonly changedAt: number;
}

export interface Look {
  /** The trigger's path, with its variables resolved. */
  readonly pattern: string;
  /** Undefined if the folder does not exist. */
  readonly files: readonly FoundFile[] | undefined;
}

interface KnownFile extends FoundFile {
  /** When it was first seen as it is now. */
  readonly since: number;
  /** It has fired, or never will. */
  readonly done?: true;
  readonly gone?: true;
}

export interface FileState {
  readonly on: FileWatch["on"];
  /** As written. */
  readonly path: string;
  /** The path as it was last resolved, and as it was before that for as long as a file there has yet to fire. */
  readonly patterns: readonly string[];
  readonly files: readonly KnownFile[];
}

type Outcome = Pick<Conclusion<unknown>, "firings" | "nextAt" | "reason"> & Pick<FileState, "files" | "patterns">;

/** A path with a date in it moves on at midnight, which must lose no file that came just before. */
export function patternsToLookAt(watch: FileWatch, state: FileState | undefined, pattern: string): string[] {
  return [...new Set([pattern, ...(state?.path === watch.path ? state.patterns : [])])];
}

/** The first of `looks` is that of the current pattern. */
export function judgeFiles(
  watch: FileWatch,
  before: FileState | undefined,
  looks: readonly Look[],
  occasion: Occasion,
): Conclusion<FileState> {
  const { on, path } = watch;
  const earlier = before?.on === on ? before : undefined;
  const { files, patterns, ...conclusion } =
    on === "arrived"
      ? arrivals(watch, earlier?.files, looks, occasion)
      : deletions(watch, earlier?.path === path ? earlier.files : [], looks, occasion);
  return { ...conclusion, state: { on, path, patterns, files } };
}

function arrivals(
  watch: FileWatch,
  before: readonly KnownFile[] | undefined,
  looks: readonly Look[],
  occasion: Occasion,
): Outcome {
  const { now } = occasion;
  const known = byPath(before ?? []);
  const files = [...byPath(looks.flatMap((look) => look.files ?? [])).values()].map((file): KnownFile => {
    const old = known.get(file.path);
    if (old && isSame(old, file)) return { ...file, since: Math.min(old.since, now), done: old.done };
    return { ...file, since: now, done: (!before && watch.ignoreExisting) || undefined };
  });
  const readyAt = ({ since, modifiedAt }: KnownFile): number =>
    Math.max(since + watch.stableFor, watch.minAge === undefined ? 0 : Math.ceil(modifiedAt) + watch.minAge);
  // Its age counts from when it was found, so that no wait of ours makes it too old.
  const isTooOld = ({ since, modifiedAt }: KnownFile): boolean => since - modifiedAt > (watch.maxAge ?? Infinity);
  const fresh = files.filter(({ done }) => !done);
  const line = fresh
    .filter((file) => file.size >= watch.minSize && !isTooOld(file))
    .sort((a, b) => a.since - b.since || a.modifiedAt - b.modifiedAt || (a.path < b.path ? -1 : 1));
  const firing = new Set(line.filter((file) => readyAt(file) <= now).slice(0, roomAt(occasion)));
  const waiting = line.filter((file) => !firing.has(file));
  const waitingPaths = byPath(waiting);
  const opensAt = firing.size > 0 ? now + occasion.minInterval : occasion.opensAt;

  function explain(): string {
    const [file = fresh.find((each) => !firing.has(each))] = waiting;
    if (!file) return files.length > 0 ? "No file is new" : describeAbsence(looks);
    const others = waiting.length > 1 ? ` (and ${waiting.length - 1} more)` : "";
    if (file.size < watch.minSize) return `${file.path} is smaller than ${formatSize(watch.minSize)}`;
    if (isTooOld(file)) return `${file.path} is older than ${formatDuration(watch.maxAge ?? 0)}`;
    if (file.since + watch.stableFor > now)
      return `${file.path} has yet to stay unchanged for ${formatDuration(watch.stableFor)}${others}`;
    if (readyAt(file) > now) return `${file.path} is not yet ${formatDuration(watch.minAge ?? 0)} old${others}`;
    return `${file.path} waits for ${opensAt > now ? describeInterval(occasion) : "its turn"}${others}`;
  }

  return {
    // A share that is not mounted looks empty. Its files must not fire again when it is back.
    files:
      files.length === 0
        ? (before ?? []).filter(({ done }) => done).map((file) => ({ ...file, gone: true }))
        : files.map((file) => (firing.has(file) ? { ...file, done: true } : file)),
    patterns: looks
      .filter((look, index) => index === 0 || look.files?.some(({ path }) => waitingPaths.has(path)))
      .map(({ pattern }) => pattern),
    firings: [...firing].map((file) => variablesOf(file, "arrived")),
    nextAt: waiting.reduce((next, file) => Math.min(next, Math.max(readyAt(file), opensAt, now)), now + watch.every),
    reason: explain(),
  };
}

function deletions(
  watch: FileWatch,
  before: readonly KnownFile[],
  looks: readonly Look[],
  occasion: Occasion,
): Outcome {
  const { now } = occasion;
  const [current] = looks;
  const present = byPath(looks.flatMap((look) => look.files ?? []));
  // Without their folder, files are more likely out of reach than deleted.
  const isUnsure = looks.every((look) => !look.files);
  const missing = before.filter(({ path, gone }) => !gone && !present.has(path));
  const line = [
    ...before.filter(({ gone }) => gone),
    ...(isUnsure ? [] : missing.map((file): KnownFile => ({ ...file, gone: true }))),
  ];
  const firing = line.splice(0, roomAt(occasion));
  const opensAt = firing.length > 0 ? now + occasion.minInterval : occasion.opensAt;
  const there = (current?.files ?? []).map((file) => ({ ...file, since: 0 }));
  const [next] = line;
  const idle = there[0] ? `${there[0].path} is still there` : describeAbsence(looks);
  return {
    files: [...line, ...(isUnsure && looks.length === 1 ? missing : there)],
    patterns: current ? [current.pattern] : [],
    firings: firing.map((file) => variablesOf(file, "deleted")),
    nextAt: Math.min(now + watch.every, next ? Math.max(opensAt, now) : Infinity),
    reason: next ? `${next.path} waits for ${opensAt > now ? describeInterval(occasion) : "its turn"}` : idle,
  };
}

function roomAt({ now, opensAt, minInterval }: Occasion): number {
  if (opensAt > now) return 0;
  return minInterval > 0 ? 1 : FIRINGS_A_COMMIT;
}

/** A job may change its file's mode or owner without firing again. But one that was away and was moved back is new. */
function isSame(old: KnownFile, file: FoundFile): boolean {
  const isUntouched = !old.gone || old.changedAt === file.changedAt;
  return isUntouched && old.inode === file.inode && old.size === file.size && old.modifiedAt === file.modifiedAt;
}

function byPath<File extends FoundFile>(files: readonly File[]): Map<string, File> {
  return new Map(files.map((file) => [file.path, file]));
}

function describeAbsence([look]: readonly Look[]): string {
  return `No file matches ${look?.pattern}${look?.files ? "" : ": the folder does not exist"}`;
}

function variablesOf({ path, size, modifiedAt }: FoundFile, action: FileWatch["on"]): Record<string, string> {
  const cut = path.lastIndexOf("/");
  return {
    "File.Action": action,
    "File.Path": path,
    "File.Folder": path.slice(0, cut) || "/",
    "File.Name": path.slice(cut + 1),
    "File.Size": String(size),
    "File.ModifiedTime": new Date(modifiedAt).toJSON(),
  };
}
