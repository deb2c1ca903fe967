import { isAbsolute, relative, sep } from "node:path";

/** By their names alone: no link is followed. A folder lies within itself. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
