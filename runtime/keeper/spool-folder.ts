import { randomUUID } from "node:crypto";
import { closeSync, existsSync, readFileSync, readdirSync, statSync, unlinkSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { type CommandState, TAIL_PARTS, bodyFile, partFile, readState } from "../calls/index.js";
import { openIfThere } from "./spool-reader.js";

/** Removing a larger file would hold up the event loop. */
const SMALL = 1024 * 1024;

export class SpoolFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  /** It differs for a folder that was emptied, made anew or copied. */
  identity(): string {
    const [file, fresh] = [join(this.path, "identity"), randomUUID()];
    try {
      if (!existsSync(file)) writeFileSync(file, fresh, { mode: 0o600 });
      return `${statSync(file).ino} ${readFileSync(file, "utf8") || fresh}`;
    } catch {
      return fresh;
    }
  }

  ids(): string[] {
    return readdirSync(this.path).flatMap((name) => /^(.+)\.log$/s.exec(name)?.[1] ?? []);
  }

  /** It has no claim if there is no record. */
  state(id: string): CommandState {
    return this.withRecord(id, readState) ?? { lastPart: 0 };
  }

  withRecord<T>(id: string, use: (record: number) => T): T | undefined {
    const record = openIfThere(partFile(this.path, id), "r+");
    if (record === undefined) return undefined;
    try {
      return use(record);
    } finally {
      closeSync(record);
    }
  }

  /** The record goes last, since it is what leads to the rest. */
  async remove(id: string, { claim, seal, lastPart }: CommandState = { lastPart: 0 }): Promise<void> {
    const record = partFile(this.path, id);
    if (seal && lastPart === 0 && seal.size < SMALL) {
      unlinkSync(record);
      return;
    }
    if (claim?.scratch !== undefined && !seal) await rm(claim.scratch, { recursive: true, force: true });
    for (let part = Math.max(1, lastPart - TAIL_PARTS); part <= lastPart + 1; part++) {
      await rm(partFile(this.path, id, part), { force: true });
    }
    await rm(bodyFile(this.path, id), { force: true });
    await rm(record, { force: true });
  }
}
