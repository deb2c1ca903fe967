// Moves the oldest entries into a file. The file is on disk before one commit marks where the chain now begins, and
// only then are rows removed. A crash leaves a spare file, or rows that the next archive removes.
import { createHash } from "node:crypto";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import type { AuditArchive } from "../../protocol/index.js";
import {
  LineWriter,
  type TrailRow,
  addArchive,
  lastArchive,
  linksBetween,
  recordEvent,
  removeLinks,
  writeNewFile,
} from "../../store/index.js";
import { Rejection } from "../rejection.js";
import type { Services } from "../services.js";
import { proofOfArchive } from "./chain.js";
import { toEntry } from "./entry.js";

const FOLDER = "audit";
const BATCH = 500;

/** Those with numbers between the two, which have been verified, up to the first that is not older than `before`. */
export interface Span {
  readonly after: number;
  readonly last: number;
  readonly before: number;
}

/** Throws a Refusal if the file cannot be written, or a Rejection. */
export async function archive(
  services: Services,
  span: Span,
  actor: string,
  signal: AbortSignal,
): Promise<AuditArchive> {
  const { store, vault, clock, settings } = services;
  let archived: AuditArchive = { entries: 0, file: null, sha256: null };
  if (!(await linksIn(services, span).next()).done) {
    const at = clock.now();
    const file = `${FOLDER}/${new Date(at).toISOString().replace(/[-:]|\.\d+/g, "")}-from-${span.after + 1}.jsonl.gz`;
    await mkdir(join(settings.folder, FOLDER), { recursive: true, mode: 0o700 });
    const { number, hash, sha256 } = await writeNewFile(join(settings.folder, file), async (handle) => {
      const [lines, digest] = [new LineWriter(handle), createHash("sha256")];
      let last = { number: span.after, hash: "" };
      for await (const [row, line] of linksIn(services, span)) {
        signal.throwIfAborted();
        digest.update(`${line}\n`);
        await lines.write(line);
        last = row;
      }
      await lines.flush();
      return { ...last, sha256: digest.digest("hex") };
    });
    const data = { entries: number - span.after, file, sha256 };
    const isStored = await store.write(async (tx) => {
      if (((await lastArchive(tx))?.number ?? 0) !== span.after) return false;
      await addArchive(tx, { number, hash, proof: proofOfArchive(vault, { number, hash }) });
      await recordEvent(tx, { at, type: "audit.archived", subject: "host", actor, data: { ...data, through: number } });
      return true;
    });
    if (!isStored) {
      await rm(join(settings.folder, file), { force: true });
      throw new Rejection("conflict", "Another host has just archived entries of the trail. Try again.");
    }
    archived = data;
  }
  while (!signal.aborted && (await store.write((tx) => removeLinks(tx, span.after + archived.entries, BATCH))));
  return archived;
}

/** Each with its line. */
async function* linksIn({ store }: Services, { after, last, before }: Span): AsyncGenerator<[TrailRow, string]> {
  for (let from = after; from < last; from += BATCH) {
    for (const { row, event } of await store.read((db) => linksBetween(db, from, last, BATCH))) {
      if (!event || row.at >= before) return;
      yield [row, JSON.stringify(toEntry({ ...row, ...event }))];
    }
    await new Promise(setImmediate);
  }
}
