// Paths with *, ? and **.
import { Refusal } from "../../definitions/index.js";

export const ANY_DEPTH = "**";

export interface PathPattern {
  /** The innermost folder that has no wildcard. */
  readonly folder: string;
  /** What follows it. The last is the file's name. */
  readonly names: readonly string[];
}

export function hasWildcard(text: string): boolean {
  return /[*?]/.test(text);
}

/** Throws a Refusal. */
export function parsePathPattern(path: string): PathPattern {
  const slashed = /^([a-z]:|\\\\)/i.test(path) ? path.replaceAll("\\", "/") : path;
  const root = /^([a-z]:\/|\/\/?)/i.exec(slashed)?.[0];
  if (root === undefined) throw new Refusal(`"${path}" is not an absolute path`);
  if (/\p{Cc}/u.test(path)) throw new Refusal("a path cannot hold a control character");
  const names = slashed
    .slice(root.length)
    .split("/")
    .filter((name) => name !== "" && name !== ".");
  if (names.length === 0 || slashed.endsWith("/"))
    throw new Refusal(`"${path}" names a folder`, { fix: "Add * for any file in it." });
  if (names.includes("..")) throw new Refusal('a watched path cannot hold ".."', { culprit: ".." });
  if (names.filter((name) => name === ANY_DEPTH).length > 1) throw new Refusal('a path can hold "**" only once');
  if (names.at(-1) === ANY_DEPTH) names.push("*");
  const fixed = names.findIndex((name, index) => hasWildcard(name) || index === names.length - 1);
  return { folder: root + names.slice(0, fixed).join("/"), names: names.slice(fixed) };
}

/** As in a shell, no wildcard stands for the dot that hides a file. Uploads in progress often have such names. */
export function matchesName(pattern: string, name: string): boolean {
  if (name.startsWith(".") && !pattern.startsWith(".")) return false;
  const [wanted, given] = [Array.from(pattern), Array.from(name)];
  // Going back to the last star only is enough, so no pattern takes more than the product of the lengths.
  let [at, star, resumeAt] = [0, -1, 0];
  for (let index = 0; index < given.length;) {
    if (wanted[at] === "*") [star, resumeAt] = [at++, index];
    else if (wanted[at] === "?" || wanted[at] === given[index]) [at, index] = [at + 1, index + 1];
    else if (star >= 0) [at, index] = [star + 1, ++resumeAt];
    else return false;
  }
  return wanted.slice(at).every((character) => character === "*");
}
