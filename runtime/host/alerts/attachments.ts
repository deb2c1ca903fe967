// Reads what a message encloses. What cannot be had is named in its text, since the message must go out all the same.
import { isUtf8 } from "node:buffer";
import { basename, resolve } from "node:path";
import { openJobFile, systemCause } from "../../calls/index.js";
import { Refusal, formatSize } from "../../definitions/index.js";
import { Outage, readRun } from "../../store/index.js";
import type { Message } from "../channels/index.js";
import type { Errand } from "../crew/errands.js";
import type { Engine } from "../runs/engine.js";
import { type Backdrop, backdropOf, openRun } from "./backdrop.js";
import type { Enclosures } from "./letter.js";
import { outputUpTo } from "./output.js";

const LARGEST = { all: 10 * 1024 * 1024, output: 5 * 1024 * 1024, tail: 64 * 1024 };
const LONGEST_READ = 30_000;
/** As Windows PowerShell writes its files. */
const UTF16_MARK = Buffer.of(0xff, 0xfe);

export interface Enclosed {
  readonly attachments: NonNullable<Message["attachments"]>;
  readonly remarks: readonly string[];
}

interface WantedFile extends Pick<Enclosures, "about" | "runId"> {
  readonly written: string;
  readonly room: number;
}

/** A run's files lie on the machine that ran it. */
const ATTACHMENT: Errand<WantedFile, { base64: string } | { cause: string }> = {
  name: "attachment",
  patience: LONGEST_READ,
};

export function serveAttachments(engine: Engine): void {
  engine.errands.serve(ATTACHMENT, async ({ about, runId, written, room }) => {
    try {
      const backdrop = await backdropOf(engine, about, await openRun(engine, runId));
      return { base64: (await readAsJob(engine, backdrop, written, room)).toString("base64") };
    } catch (error) {
      return { cause: causeOf(error) };
    }
  });
}

export async function enclose(
  engine: Engine,
  { about, runId, files, output }: Enclosures,
  signal: AbortSignal,
): Promise<Enclosed> {
  const [attachments, remarks] = [[] as Enclosed["attachments"][number][], [] as string[]];
  if (output && output.to > 0) {
    const most = output.whole ? LARGEST.output : LARGEST.tail;
    const bytes = await outputUpTo(engine.store, output.runId, 0, output.to, most);
    attachments.push({ name: output.whole ? "output.txt" : "output-tail.txt", bytes });
    if (output.whole && output.to > most) remarks.push(`Only the last ${formatSize(most)} of the output are attached.`);
  }
  const run = files.length === 0 || runId === null ? undefined : await engine.store.read((db) => readRun(db, runId));
  const worker = run?.worker ?? engine.crew.name;
  for (const written of files) {
    const room = attachments.reduce((left, { bytes }) => left - bytes.length, LARGEST.all);
    try {
      const file = await inTime(
        engine,
        signal,
        engine.errands.ask(worker, ATTACHMENT, { about, runId, written, room }),
      );
      if (!file) throw new Refusal(`the worker "${worker}", which has it, does not answer`);
      if ("cause" in file) throw new Refusal(file.cause);
      attachments.push({ name: basename(written), bytes: Buffer.from(file.base64, "base64") });
    } catch (error) {
      remarks.push(`The file ${written} is not attached: ${causeOf(error)}.`);
    }
  }
  return { attachments, remarks };
}

function causeOf(error: unknown): string {
  if (error instanceof Outage) throw error;
  return error instanceof Refusal ? error.message : systemCause(error);
}

async function readAsJob(
  { workplace }: Engine,
  { scene, secrets, fault }: Backdrop,
  written: string,
  room: number,
): Promise<Buffer> {
  // Without its account, it is not known whose rights hold.
  if (fault !== undefined) throw new Refusal(fault);
  const path = resolve(scene.surroundings.folder, written);
  const handle = await openJobFile(path, workplace.deskOf(scene.account?.runAs).world);
  try {
    const stats = await handle.stat();
    if (!stats.isFile()) throw new Refusal("it is not a regular file");
    if (stats.size > room)
      throw new Refusal(`the attachments of a message can have ${formatSize(LARGEST.all)} together`);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(stats.size), 0, stats.size, 0);
    const bytes = buffer.subarray(0, bytesRead);
    const encoding = bytes.subarray(0, 2).equals(UTF16_MARK) ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
    const text = bytes.toString(encoding);
    return secrets.foundIn(text) ? Buffer.from(secrets.mask(text), encoding) : bytes;
  } finally {
    await handle.close();
  }
}

/** A read from a share that hangs cannot be cancelled, only left behind. */
function inTime<T>({ clock }: Engine, signal: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Refusal("reading it takes too long"));
    const cancel = clock.at(clock.now() + LONGEST_READ, giveUp);
    signal.addEventListener("abort", giveUp);
    if (signal.aborted) giveUp();
    void work.then(resolve, reject).finally(() => {
      cancel();
      signal.removeEventListener("abort", giveUp);
    });
  });
}
