// The files that come with a plug-in or a calendar. A host writes them to its disk, so a path must mean the same on every system.
import type { Place } from "../definitions/index.js";

/** The text of each file, by its relative path. */
export type Files = Readonly<Record<string, string>>;

const MOST_FILES = 1000;
const LONGEST_PATH = 250;

export function faultInPath(path: string, owner = "plug-in"): string | undefined {
  if (new TextEncoder().encode(path).length > LONGEST_PATH) return `is longer than ${LONGEST_PATH} bytes`;
  if (/[\p{Cc}\p{Cs}\\:]/u.test(path)) return "holds a backslash, a colon or a control character";
  const leadsOut = path.split("/").some((segment) => /^[. ]*$/.test(segment));
  return leadsOut ? `must lead down from the ${owner}'s folder, with no empty, "." or ".." part` : undefined;
}

/** What keeps the files at these paths from being written to a disk. Without a `path`, it is their number. */
export function faultsInPaths(paths: readonly string[]): { path?: string; message: string }[] {
  if (paths.length > MOST_FILES) return [{ message: `a plug-in has at most ${MOST_FILES} files` }];
  return paths.flatMap((path) => {
    const isFolder = paths.some((other) => other.startsWith(`${path}/`));
    const fault = faultInPath(path) ?? (isFolder ? "is that of a file and of a folder" : undefined);
    return fault ? [{ path, message: `the path "${path}" ${fault}` }] : [];
  });
}

/** The files that can be kept, in the order of their paths. The others are reported at `place`. */
export function checkFiles(files: Files, place: Place): Files {
  const paths = Object.keys(files).sort();
  const faults = faultsInPaths(paths);
  for (const { path, message } of faults) (path === undefined ? place : place.at(path).key).error(message);
  const kept = paths.filter((path) => faults.every((fault) => fault.path !== undefined && fault.path !== path));
  return Object.fromEntries(kept.map((path) => [path, files[path] ?? ""]));
}

/** The `files` key of a document. */
export function filesAt(place: Place): Files {
  if (!(place.node.value instanceof Map)) place.error('"files" must be a map from paths to text');
  const entries = place.entries().flatMap(([path, at]) => {
    const text = at.node.value ?? "";
    if (typeof text === "string") return [[path, text] as const];
    at.error(`the file "${path}" must be text`);
    return [];
  });
  return checkFiles(Object.fromEntries(entries), place);
}
