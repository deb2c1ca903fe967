// Turns pinned revisions into what a run needs. A revision never changes, so nothing here is ever out of date.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_LIMITS, InvalidInput, Place, Source, parseDuration, readDocument } from "../../definitions/index.js";
import { type Files, commandPlugin, connectionDocumentSchema, idOf, jobSchema, treeOf } from "../../documents/index.js";
import { type Plugin, compilePlugin } from "../../pipeline/index.js";
import type { PluginFile } from "../../runner/index.js";
import type { Scheduled } from "../../scheduler/index.js";
import type { Services } from "../services.js";
import { scheduledOf } from "./blueprints.js";
import { Cache } from "./cache.js";
import { readValues } from "./connection-values.js";
import type { Pinned, PinnedConnection, PinnedJob, Pins } from "./pinned.js";
import { folderFor, layOut } from "./plugin-files.js";
import { type Opened, dataOf, factsOf, openRevision } from "./revisions.js";
import { inOrder, levelOf } from "./variable-levels.js";

/** Of each cache, in bytes of memory. A revision takes about ten times its size once it is parsed or compiled. */
const CAPACITY = 96 * 1024 * 1024;
const [GROWTH, OVERHEAD] = [10, 2000];

type JobDefinition = ReturnType<typeof jobSchema.parse>;

interface Weighed {
  readonly size: number;
}

interface Compiled extends Weighed {
  readonly plugin: PluginFile;
  readonly number?: number;
  readonly files: Files;
}

export class Opener {
  readonly #services: Services;
  readonly #root: string;
  readonly #pinned = new Cache<string, Weighed & { pinned: Pinned; files?: Files }>(CAPACITY, weigh);
  // What these two drop must not live on in the one above.
  readonly #plugins = new Cache<number, Compiled>(CAPACITY, weigh, () => this.#pinned.clear());
  readonly #variables = new Cache<string, Weighed & { values: Pinned["variables"] }>(CAPACITY, weigh, () =>
    this.#pinned.clear(),
  );
  readonly #revisions = new Cache<number, Opened>(CAPACITY, weigh);
  readonly #folders = new Cache<number, Weighed & { definition: Scheduled }>(CAPACITY, weigh);
  #nothing: Compiled | undefined;

  constructor(services: Services) {
    this.#services = services;
    this.#root = join(services.settings.folder, "plugins");
  }

  async open(pins: Pins): Promise<Pinned> {
    const key = [
      pins.job,
      pins.plugin,
      pins.connection,
      pins.account,
      ...(pins.queues ?? []),
      ...pins.variables,
      ...(pins.folders ?? []),
      pins.folder,
    ].join();
    const { pinned, files } = await this.#pinned.get(key, () => this.#assemble(pins));
    if (files && !Object.keys(files).every((path) => existsSync(join(pinned.plugin.folder, path))))
      await layOut(pinned.plugin.folder, files);
    return pinned;
  }

  async variables(pins: Pins): Promise<Pinned["variables"]> {
    return (await this.#shared(pins.variables)).values;
  }

  /** Of a text that has passed its checks. */
  async compile(text: string, file: string, files: Files, folder = folderFor(this.#root, files)): Promise<PluginFile> {
    const plugin = compiled(text, file);
    if (Object.keys(files).length > 0) await layOut(folder, files);
    return { ...plugin, file, folder };
  }

  async #assemble(pins: Pins): Promise<Weighed & { pinned: Pinned; files?: Files }> {
    const [job, connection] = await Promise.all(
      [pins.job, pins.connection].map(async (id) => (id === undefined ? undefined : this.#revision(id))),
    );
    const definition = job && jobSchema.parse(dataOf(job, "with"));
    const { plugin, number, files } = await this.#program(pins, job, definition);
    const shared = await this.#shared(pins.variables);
    const levels = await Promise.all((pins.folders ?? []).map(async (id) => (await this.#folder(id)).definition));
    const account = pins.account === undefined ? [] : (await this.#shared([pins.account])).values;
    const queues = pins.queues ? (await this.#shared(pins.queues)).values : [];
    const variables = inOrder([...queues, ...account], definition, levels, shared.values);
    if (definition) levels.push(definition);
    else if (pins.folder !== undefined && levels.at(-1)?.name !== pins.folder) levels.push({ name: pins.folder });
    const pinned: Pinned = {
      plugin,
      job: job && definition && jobOf(job, definition, plugin),
      isFolder: pins.folder !== undefined,
      levels,
      connection: connection && this.#connectionOf(connection, plugin),
      account: account[0]?.origin.name,
      variables,
      revisions: { job: job?.number, plugin: number, connection: connection?.number },
    };
    const size = (job?.size ?? 0) + (connection?.size ?? 0);
    return { pinned, size, files: Object.keys(files).length > 0 ? files : undefined };
  }

  async #program({ plugin }: Pins, job: Opened | undefined, definition: JobDefinition | undefined): Promise<Compiled> {
    const compiled =
      plugin !== undefined
        ? await this.#plugin(plugin)
        : job && definition?.command !== undefined
          ? this.#command(job)
          : (this.#nothing ??= await this.#idle());
    return definition?.dummy ? { ...compiled, plugin: { ...compiled.plugin, steps: [] } } : compiled;
  }

  async #idle(): Promise<Compiled> {
    const plugin = await this.compile("format: 1\nname: nothing\nsteps: [{ command: exit }]", "nothing", {});
    return { plugin: { ...plugin, steps: [], runsCommands: false }, files: {}, size: 0 };
  }

  #folder(id: number): Promise<Weighed & { definition: Scheduled }> {
    return this.#folders.get(id, async () => {
      const revision = await openRevision(this.#services, id);
      return { definition: scheduledOf(revision), size: revision.size };
    });
  }

  #revision(id: number): Promise<Opened> {
    return this.#revisions.get(id, () => openRevision(this.#services, id));
  }

  #plugin(id: number): Promise<Compiled> {
    return this.#plugins.get(id, async () => {
      const revision = await openRevision(this.#services, id);
      const { json, text = "", files = {} } = revision.content;
      return {
        plugin: await this.compile(text, idOf(revision), files),
        number: revision.number,
        files,
        // Its files are never parsed here.
        size: json.length + revision.size / GROWTH,
      };
    });
  }

  #command(job: Opened): Compiled {
    const file = idOf(job);
    const source = new Source(file, "");
    const plugin = commandPlugin(new Place(source, treeOf(JSON.parse(job.content.json))), job.name);
    if (!plugin) throw new InvalidInput(source.problems);
    return { plugin: { ...plugin, file, folder: folderFor(this.#root, {}) }, files: {}, size: job.size };
  }

  #shared(ids: readonly number[]): Promise<Weighed & { values: Pinned["variables"] }> {
    return this.#variables.get(ids.join(), async () => {
      const revisions = await Promise.all(ids.map((id) => this.#revision(id)));
      return { values: revisions.map(levelOf), size: revisions.reduce((sum, { size }) => sum + size, 0) };
    });
  }

  #connectionOf(revision: Opened, plugin: Plugin): PinnedConnection {
    const { name, maxCalls, values = {} } = connectionDocumentSchema.parse(dataOf(revision, "values"));
    return {
      name,
      maxCalls,
      secretNames: secretNamesOf(revision, plugin, "connection"),
      values: () => readValues(name, values, this.#services.settings),
    };
  }
}

function weigh({ size }: Weighed): number {
  return size * GROWTH + OVERHEAD;
}

function compiled(text: string, file: string): Plugin {
  // It was accepted under the limits of its day.
  const limits = { ...DEFAULT_LIMITS, document: Infinity, nesting: Infinity };
  const { source, document } = readDocument(text, "plug-in", { file, limits });
  const plugin = document && compilePlugin(document).plugin;
  if (!plugin) throw new InvalidInput(source.problems);
  return plugin;
}

function jobOf(revision: Opened, job: JobDefinition, plugin: Plugin): PinnedJob {
  const { name, restartIfInterrupted = false, retries } = job;
  return {
    name,
    with: job.with ?? {},
    secretNames: secretNamesOf(revision, plugin, "job"),
    isCommand: job.plugin === undefined,
    restartIfInterrupted,
    retries: retries && { max: retries.max, every: parseDuration(retries.every ?? "") ?? 0 },
  };
}

/** As the plug-in spells them. */
function secretNamesOf(revision: Opened, { attributes }: Plugin, group: string): string[] {
  const stored = factsOf(revision).secrets.map((name) => name.toLowerCase());
  return [...attributes.values()]
    .filter((each) => each.group === group && (each.secret || stored.includes(each.name.toLowerCase())))
    .map(({ name }) => name);
}
