// The process that applies rules to a heavy reply, one case at a time. Rules read synchronously, so it blocks on its
// standard input for each piece of the reply.
import { readSync, writeSync } from "node:fs";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { chunkedBody } from "../../calls/index.js";
import { Refusal, readDocument } from "../../definitions/index.js";
import { type Plugin, advance, compilePlugin } from "../../pipeline/index.js";
import { describeBug } from "../bug.js";
import { eventIn, jobIn, plainNote } from "./case.js";
import { type Case, type Finding, LENGTH_BYTES, type Piece, type Question, framed } from "./messages.js";

/** Characters of plug-ins that stay compiled. */
const CAPACITY = 1024 * 1024;

const plugins = new Map<number, Plugin>();
let readings = 0;

function take(length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  for (let at = 0, got; at < length; at += got) {
    got = readSync(0, bytes, at, length - at, null);
    if (got === 0) process.exit();
  }
  return bytes;
}

function hear(): unknown {
  return deserialize(take(take(LENGTH_BYTES).readUInt32LE()));
}

function say(message: Question | Finding): void {
  for (const bytes of framed(message)) for (let at = 0; at < bytes.length;) at += writeSync(1, bytes, at);
}

function pluginOf({ plugin: number, job }: Case): Plugin {
  const known = plugins.get(number);
  if (known) return known;
  say({ ask: "plugin" });
  const limits = { ...job.limits, document: Infinity, nesting: Infinity };
  const { document } = readDocument(hear() as string, "plug-in", { file: "plug-in", limits });
  const plugin = document && compilePlugin(document).plugin;
  if (!plugin) throw new Error("A plug-in that the host has compiled does not compile");
  if ([...plugins.values()].reduce((sum, { text }) => sum + text.length, 0) > CAPACITY) plugins.clear();
  plugins.set(number, plugin);
  return plugin;
}

function* chunks(): Generator<string> {
  for (const reading = readings++; ;) {
    say({ ask: "text", reading });
    const { chunks, isLast, refusal } = hear() as Piece;
    yield* chunks;
    if (refusal) throw new Refusal(refusal.message, refusal);
    if (isLast) return;
  }
}

function judge(given: Case): void {
  const job = jobIn(given, pluginOf(given));
  const body = chunkedBody(given.body.size, chunks, given.body.limit);
  const { state, notes } = advance(job, given.state, eventIn(given, body), given.room);
  for (const note of notes) say({ note: plainNote(note, job) });
  say({ state, secrets: job.secrets.list().slice(given.secrets.length) });
}

// A signal to the host's whole group must not fail the case that its drain is waiting for.
for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => undefined);
// A host that is killed cannot end this process, and rules can keep it from its input for hours.
const WATCH = `setInterval(() => process.ppid === ${Number(process.argv[2])} || process.kill(process.pid, "SIGKILL"), 500)`;
new Worker(WATCH, { eval: true, stdout: true, stderr: true }).unref();

for (;;) {
  const given = hear() as Case;
  try {
    judge(given);
  } catch (error) {
    say({ bug: describeBug(error) });
  }
}
