import { existsSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { localTime } from "../../calendar/index.js";
import { Caller } from "../../calls/index.js";
import {
  InvalidInput,
  type Limits,
  type Problem,
  Refusal,
  decodeFile,
  formatPosition,
  hasErrors,
  readDocuments,
} from "../../definitions/index.js";
import { type DocumentSource, type Files, holdsOtherKinds, problemsIn } from "../../documents/index.js";
import type { Plugin } from "../../pipeline/index.js";
import { PLUGIN_FILE, findFiles, isFolder, openPlugin, readBytes, tableOfCountry } from "../../runner/index.js";
import { TEST_FILE, TestLoader } from "../../testkit/index.js";
import { filesOfCalendars } from "../support/calendar-files.js";
import { EXIT } from "../support/exit.js";
import { type LimitOptions, limitsOf } from "../support/options.js";
import { painterFor, plural, reportProblems } from "../support/terminal.js";

const YAML_OR_JSON = /\.(ya?ml|json)$/i;

export async function validate(paths: readonly string[], options: LimitOptions): Promise<number> {
  const limits = limitsOf(options);
  const { files, sources } = await gather(paths, limits);
  const plugins: Plugin[] = [];
  const found: (readonly Problem[])[] = [];
  for (const file of files) found.push(await problemsOf(file, limits, plugins));
  if (sources.length > 0) found.push(await problemsAmong(sources, plugins, limits));
  // A broken plug-in is met again through each of its tests.
  const problems = [...new Map(found.flat().map((problem) => [JSON.stringify(problem), problem])).values()];
  reportProblems(problems, process.stdout);

  const errors = problems.filter(({ severity }) => severity === "error").length;
  const counts = `${plural(errors, "error")}, ${plural(problems.length - errors, "warning")}`;
  const summary = `${plural(files.length + sources.length, "file")} checked: ${problems.length === 0 ? "no problems" : counts}.`;
  process.stdout.write(`${painterFor(process.stdout)(errors > 0 ? "error" : "ok", summary)}\n`);
  return hasErrors(problems) ? EXIT.badInput : EXIT.ok;
}

/** `files` are plug-ins and tests, each checked alone. `sources` hold other kinds, and are checked together. */
async function gather(
  paths: readonly string[],
  limits: Limits,
): Promise<{ files: string[]; sources: DocumentSource[] }> {
  const files: string[] = [];
  const sources = new Map<string, DocumentSource>();
  for (const path of paths) {
    const searched = isFolder(path);
    const others = new Set<string>();
    for (const name of searched ? findFiles(path, YAML_OR_JSON) : [path]) {
      const content = await withOtherKinds(name, limits, searched);
      if (!content) continue;
      others.add(name);
      sources.set(resolve(name), { name, content });
    }
    const found = searched ? [PLUGIN_FILE, /\.ctmai$/i, TEST_FILE].flatMap((name) => findFiles(path, name)) : [];
    // A folder without documents stays in the list, to be reported as such.
    files.push(...(found.length + others.size > 0 ? found : [path]).filter((file) => !others.has(file)));
  }
  return { files, sources: [...sources.values()] };
}

/** The file's content, if it holds more than plug-ins. Whatever cannot be read is left to the reader of plug-ins. */
async function withOtherKinds(file: string, limits: Limits, wasFound: boolean): Promise<Uint8Array | undefined> {
  // A pipe can be read only once.
  if (TEST_FILE.test(basename(file)) || /\.ctmai$/i.test(file) || !isFile(file)) return undefined;
  try {
    const content = await readBytes(file, limits.document);
    const text = decodeFile(content);
    // A connection without a name is for `run`, not for a host.
    if (wasFound && !/(?:^|[{,])["' \t-]*name["']? *:/m.test(text)) return undefined;
    return holdsOtherKinds(text, limits) ? content : undefined;
  } catch (error) {
    if (error instanceof InvalidInput || error instanceof Refusal) return undefined;
    throw error;
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

async function problemsOf(file: string, limits: Limits, plugins: Plugin[]): Promise<readonly Problem[]> {
  try {
    if (TEST_FILE.test(file)) return (await new TestLoader(limits).load(file)).warnings;
    const plugin = await openPlugin(file, limits);
    plugins.push(plugin);
    return plugin.warnings;
  } catch (error) {
    if (error instanceof InvalidInput) return error.problems;
    throw error;
  }
}

async function problemsAmong(
  found: readonly DocumentSource[],
  plugins: readonly Plugin[],
  limits: Limits,
): Promise<Problem[]> {
  const caller = new Caller();
  const unread: Problem[] = [];
  const sources: DocumentSource[] = [];
  for (const source of found) sources.push({ ...source, files: await holidayFilesOf(source, limits, unread) });
  const holidayFiles = new Set(sources.flatMap(({ files = {} }) => Object.keys(files)));
  const problems = await problemsIn(sources, {
    limits,
    plugins,
    tableOf: tableOfCountry,
    today: localTime(Date.now(), "UTC").day,
    async checkSoap(uses, files) {
      // Those under a plug-in's `files` key lie on no disk until a host has them.
      if (Object.keys(files).some((path) => !holidayFiles.has(path))) return;
      for (const use of uses) await caller.checkSoap(use, resolve(dirname(use.place.source.file)));
    },
  });
  // Why a file could not be read says more than that it is missing.
  const reasons = new Map(unread.map((problem) => [formatPosition(problem), problem]));
  return problems.map((problem) => reasons.get(formatPosition(problem)) ?? problem);
}

async function holidayFilesOf(
  { name, content }: DocumentSource,
  limits: Limits,
  unread: Problem[],
): Promise<Files | undefined> {
  if (!/\.(ics|csv|tsv|txt)\b/i.test(decodeFile(content))) return undefined;
  const { source, documents } = readDocuments(content, { file: name, limits, confidential: true });
  const known = source.problems.length;
  const files = await filesOfCalendars(documents, dirname(name), limits);
  unread.push(...source.problems.slice(known));
  return Object.fromEntries(files);
}
