// A path can be pointed elsewhere between two uses. An open file or folder cannot.
import { readlinkSync } from "node:fs";

/** On Linux, a path that leads to what `descriptor` has open, or to `name` in that folder. */
export function through(descriptor: number, name?: string): string {
  return `/proc/self/fd/${descriptor}${name === undefined ? "" : `/${name}`}`;
}

/** On Linux, where the open file or folder lies now. */
export function placeOf(descriptor: number): string {
  return readlinkSync(through(descriptor));
}

/** A folder lies within itself. */
