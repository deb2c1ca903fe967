// The keys of a file trigger.
import * as z from "zod";
import { type Place, field, parseSize, toList } from "../../definitions/index.js";
import { checkDuration, lengthOf } from "../durations.js";
import { checkWatched } from "./watched.js";
import { parsePathPattern } from "./wildcards.js";

const { duration, flag, keys, oneOrMany, optional, text, word } = field;

const fileKeys = keys({
  path: text.min(1).describe("An absolute path on the host's machine. It can hold variables, *, ? and **."),
  except: optional(oneOrMany(text.min(1)), "Names of files to pass over, such as *.part."),
  on: optional(word("arrived", "deleted"), "What a file must do. Default: arrived."),
  every: optional(duration, "How often the host looks. Default: 10s."),
  stableFor: optional(duration, "For how long a file must not change. Default: 10s."),
  minSize: optional(text, "A smaller file is passed over, such as 1 or 20kB."),
  minAge: optional(duration, "A file waits until its last change is this long ago."),
  maxAge: optional(duration, "A file whose last change is longer ago is passed over."),
  ignoreExisting: optional(flag, "The files that are there at the first look do not fire it."),
});

export const fileField = z.union([text.min(1), fileKeys]);
export type FileDefinition = z.output<typeof fileField>;

/** With its defaults filled in, in milliseconds and bytes. */
export interface FileWatch {
  readonly path: string;
  readonly except: readonly string[];
  readonly on: "arrived" | "deleted";
  readonly every: number;
  readonly stableFor: number;
  readonly minSize: number;
  readonly minAge: number | undefined;
  readonly maxAge: number | undefined;
  readonly ignoreExisting: boolean;
}

export function fileWatchOf(written: FileDefinition): FileWatch {
  const file = typeof written === "string" ? { path: written } : written;
  return {
    path: file.path,
    except: toList(file.except),
    on: file.on ?? "arrived",
    every: lengthOf(file.every ?? "10s"),
    stableFor: lengthOf(file.stableFor ?? "10s"),
    minSize: parseSize(file.minSize ?? "") ?? 0,
    minAge: file.minAge === undefined ? undefined : lengthOf(file.minAge),
    maxAge: file.maxAge === undefined ? undefined : lengthOf(file.maxAge),
    ignoreExisting: file.ignoreExisting ?? false,
  };
}

export function checkFile(written: FileDefinition, place: Place): void {
  const file = typeof written === "string" ? { path: written } : written;
  const { except, minAge, maxAge } = fileWatchOf(file);
  checkWatched(file.path, place.at("path"), parsePathPattern);
  checkDuration(file.every, place.at("every"), 1000);
  for (const key of ["stableFor", "minAge", "maxAge"] as const) checkDuration(file[key], place.at(key));
  if (file.minSize !== undefined && parseSize(file.minSize) === undefined)
    place.at("minSize").error(`"${file.minSize}" is not a size`, { fix: "Write bytes, or a size such as 20kB." });
  if (minAge && maxAge && minAge >= maxAge) place.at("maxAge").error('"maxAge" must be more than "minAge"');
  for (const [index, name] of except.entries())
    if (name.includes("/")) place.at("except", index).error('"except" takes names of files, without a folder');
  for (const key of ["stableFor", "minSize", "minAge", "maxAge", "ignoreExisting"] as const) {
    if (file.on === "deleted" && file[key] !== undefined)
      place.at(key).key.error(`"${key}" cannot go with "on: deleted"`);
  }
}
