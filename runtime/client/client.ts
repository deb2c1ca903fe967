import { randomUUID } from "node:crypto";
import { StringDecoder } from "node:string_decoder";
import type * as wire from "../protocol/index.js";
import { Channels } from "./channels.js";
import { Machines } from "./machines.js";
import { Allocation } from "./allocation.js";
import { AuditClient } from "./audit.js";
import { Directory } from "./directory.js";
import { type ChangeOptions, guard, pathOf } from "./document-paths.js";
import { AlertsClient } from "./alerts.js";
import { HostError } from "./errors.js";
import { Groups } from "./groups.js";
import { Lifecycle } from "./lifecycle.js";
import { Link, NOTHING_IN_RANGE, path } from "./link.js";
import { MonitorClient } from "./monitor.js";
import type { CallOptions } from "./patience.js";
import { Permissions } from "./permissions.js";
import { Queues } from "./queues.js";
import { get, post, put, remove } from "./requests.js";
import { RunEdits } from "./run-edits.js";
import { type ClientOptions, headerValue, settingsFrom } from "./settings.js";
import { Slas } from "./slas.js";
import { Workers } from "./workers.js";
import { ShippedPlugins } from "./shipped-plugins.js";
import { type Request, bytesOf } from "./transport.js";
import { BUNDLE_TYPE } from "./words.js";

export type RunFilter = wire.RunSearchQuery & {
  readonly job?: string;
  /** The runs of a folder as a whole. */
  readonly folder?: string;
  /** The runs that are directly part of the folder run with this id. */
  readonly folderRun?: string;
  readonly cycle?: string;
  /** It needs a job, a folder run, a date, a cycle, or the status waiting or running. */
  readonly worker?: string;
  readonly queue?: string;
  readonly status?: wire.RunStatus | readonly wire.RunStatus[];
};

export type VariableFilter = { readonly job?: string; readonly folder?: string; readonly uses?: boolean };

export type DatedEventFilter = { readonly event?: string; readonly date?: string };

export type TriggerFilter = { readonly job?: string; readonly folder?: string; readonly stalled?: boolean };

export type EventFilter = {
  /** The id of the last event that is not wanted. */
  readonly after?: number;
  readonly subject?: string;
};

export type RunEvent =
  /** The run as it is now: first, after each change, and after each new connection. */
  | { readonly type: "run"; readonly run: wire.Run }
  | ({ readonly type: "output" } & wire.OutputPiece)
  /** The last event, after all output. */
  | { readonly type: "end"; readonly run: wire.Run };

/** `wait`: for so many milliseconds, answer only once the run has ended. */
type WaitOptions = CallOptions & { readonly wait?: number };
type PageOptions = CallOptions & { readonly pageSize?: number };
/** `revision`: in place of the newest. */
type ReadOptions = CallOptions & { readonly revision?: number };
/** `date`: in place of the host's business date. */
type DateOptions = CallOptions & { readonly date?: string };
type Items<Item> = AsyncGenerator<Item, void>;

/** For what the host works on before it answers: a large apply, a load operation, a connection test. */
const LONG = 3_600_000;

/** Calls a host's API. A refusal or a lasting fault rejects with HostError. */
export class Client {
  readonly allocation: Allocation;
  readonly audit: AuditClient;
  readonly alerts: AlertsClient;
  readonly directory: Directory;
  readonly lifecycle: Lifecycle;
  readonly runEdits: RunEdits;
  readonly slas: Slas;
  readonly queues: Queues;
  readonly channels: Channels;
  readonly machines: Machines;
  readonly shippedPlugins: ShippedPlugins;
  readonly groups: Groups;
  readonly permissions: Permissions;
  readonly workers: Workers;
  readonly #link: Link;
  readonly monitor: MonitorClient;

  constructor(options: ClientOptions = {}) {
    this.#link = new Link(settingsFrom(options));
    this.runEdits = new RunEdits(this.#link);
    this.queues = new Queues(this.#link);
    this.slas = new Slas(this.#link);
    this.alerts = new AlertsClient(this.#link);
    this.directory = new Directory(this.#link);
    this.monitor = new MonitorClient(this.#link);
    this.allocation = new Allocation(this.#link);
    this.audit = new AuditClient(this.#link);
    this.lifecycle = new Lifecycle(this.#link);
    this.channels = new Channels(this.#link);
    this.workers = new Workers(this.#link);
    this.machines = new Machines(this.#link);
    this.shippedPlugins = new ShippedPlugins(this.#link);
    this.groups = new Groups(this.#link);
    this.permissions = new Permissions(this.#link);
  }

  get server(): string {
    return this.#link.server;
  }

  /** Starts a run. The same `key` gives the same run, which is why a lost answer can be asked for again. */
  async submit(submission: wire.Submission, options: WaitOptions & { readonly key?: string } = {}): Promise<wire.Run> {
    const headers = { "idempotency-key": headerValue("the idempotency key", options.key ?? randomUUID()) };
    return this.#link.json({ ...post("/runs", submission), ...waiting(options), headers, repeatable: true }, options);
  }

  async getRun(id: string, options: WaitOptions = {}): Promise<wire.Run> {
    return this.#link.json({ ...get(path`/runs/${id}`), ...waiting(options) }, options);
  }

  /** Newest first. */
  runs({ status = [], ...filter }: RunFilter = {}, options: PageOptions = {}): Items<wire.Run> {
    return this.#items("/runs", options, { ...filter, status: [status].flat().join(",") || undefined });
  }

  /** The run once it has ended, however long that takes. */
  async wait(id: string, options: CallOptions = {}): Promise<wire.Run> {
    const events = this.#link.events(() => get(path`/runs/${id}/events`), options);
    for await (const { type, data } of events) if (type === "end") return data as wire.Run;
    throw new Error("A stream of events ends only when its reader leaves");
  }

  /** A run's changes and its output from the offset `from`, until its end. Each piece of output comes once. */
  async *follow(id: string, options: CallOptions & { readonly from?: number } = {}): Items<RunEvent> {
    let output = options.from ?? 0;
    const request = (): Request => ({ ...get(path`/runs/${id}/events`), query: { output } });
    for await (const { type, data } of this.#link.events(request, options)) {
      if (type === "output") {
        const { text, end } = data as wire.OutputPiece;
        output = end;
        yield { type, text, end };
      } else if (type === "run" || type === "end") {
        yield { type, run: data as wire.Run };
        if (type === "end") return;
      }
    }
  }

  /** The output so far: all of it, from the offset `from`, or its `last` bytes. `end` is the offset after it. */
  async output(
    id: string,
    options: CallOptions & { readonly from?: number; readonly last?: number } = {},
  ): Promise<wire.OutputPiece> {
    const { from = 0, last } = options;
    const range = last === undefined ? (from > 0 ? `bytes=${from}-` : undefined) : `bytes=-${last}`;
    const request = { ...get(path`/runs/${id}/output`), headers: { range } };
    try {
      return await this.#link.ask(request, "text/plain", options, async ({ headers, body }) => {
        const bytes = await bytesOf(body);
        const lastByte = /-(\d+)\//.exec(headers["content-range"] ?? "")?.[1];
        return { text: bytes.toString(), end: lastByte === undefined ? bytes.length : Number(lastByte) + 1 };
      });
    } catch (error) {
      if (error instanceof HostError && error.status === NOTHING_IN_RANGE) return { text: "", end: from };
      throw error;
    }
  }

  /** The output so far, in pieces, for when it may be large. A lost connection is taken up where it broke. */
  async *streamOutput(id: string, options: CallOptions = {}): Items<string> {
    const decoder = new StringDecoder();
    for await (const bytes of this.#link.download(path`/runs/${id}/output`, "text/plain", options))
      yield decoder.write(bytes);
  }

  /** Gives the run at once, which may still be cleaning up. */
  async abort(id: string, options: CallOptions & { readonly force?: boolean } = {}): Promise<wire.Run> {
    return this.#link.json({ ...post(path`/runs/${id}/abort`, { force: options.force }), repeatable: true }, options);
  }

  async hold(id: string, options?: CallOptions): Promise<wire.Run> {
    return this.#link.json(post(path`/runs/${id}/hold`), options);
  }

  async release(id: string, options?: CallOptions): Promise<wire.Run> {
    return this.#link.json(post(path`/runs/${id}/release`), options);
  }

  async confirm(id: string, options?: CallOptions): Promise<wire.Run> {
    return this.#link.json(post(path`/runs/${id}/confirm`), options);
  }

  /** It no longer waits for its time, its window or its needs. */
  async runNow(id: string, options?: CallOptions): Promise<wire.Run> {
    return this.#link.json(post(path`/runs/${id}/run-now`), options);
  }

  async setOk(id: string, options?: CallOptions): Promise<wire.Run> {
    return this.#link.json(post(path`/runs/${id}/set-ok`), options);
  }

  async restart(id: string, how: wire.RestartRequest = {}, options?: CallOptions): Promise<wire.Run> {
    return this.#link.json(post(path`/runs/${id}/restart`, how), options);
  }

  async setCheckpoint(id: string, value: string, options?: CallOptions): Promise<void> {
    await this.#link.json({ ...put(path`/runs/${id}/checkpoint`, { value }), repeatable: true }, options);
  }

  async *callbacks(id: string, options?: CallOptions): Items<wire.Callback> {
    yield* this.#items<wire.Callback>(path`/runs/${id}/callbacks`, options);
  }

  /** What `verifyCallback` needs, for a run with no `callbackSecret` of its own. */
  async callbackKey(options?: CallOptions): Promise<string> {
    return (await this.#link.json<{ key: string }>(get("/callback-key"), options)).key;
  }

  datedEvents({ event, date }: DatedEventFilter = {}, options?: PageOptions): Items<wire.DatedEvent> {
    return this.#items("/dated-events", options, { event, date });
  }

  async addDatedEvent(event: string, options: DateOptions = {}): Promise<wire.DatedEvent> {
    return this.#link.json({ ...put(path`/dated-events/${event}`, {}), query: { date: options.date } }, options);
  }

  async removeDatedEvent(event: string, options: DateOptions = {}): Promise<void> {
    await this.#link.json({ ...remove(path`/dated-events/${event}`), query: { date: options.date } }, options);
  }

  async resourceUse(name: string, options?: CallOptions): Promise<wire.ResourceUse> {
    return this.#link.json(get(path`/resources/${name}/use`), options);
  }

  async loadValues(
    plugin: string,
    attribute: string,
    request: wire.LoadRequest = {},
    options?: CallOptions,
  ): Promise<wire.Choices> {
    return this.#link.json({ ...post(path`/plugins/${plugin}/load/${attribute}`, request), takes: LONG }, options);
  }

  async testConnection(name: string, options: CallOptions & { readonly draft?: string } = {}): Promise<wire.Trial> {
    return this.#link.json(
      { ...post(path`/connections/${name}/test`, { draft: options.draft }), takes: LONG },
      options,
    );
  }

  /** Stores documents, all or none: the text of one file, or several files. */
  async apply(
    documents: string | wire.Bundle["sources"],
    options: CallOptions & { readonly dryRun?: boolean } = {},
  ): Promise<wire.Applied> {
    const { dryRun = false } = options;
    const request = postDocuments("/apply", documents);
    return this.#link.json({ ...request, query: { dryRun: dryRun || undefined }, repeatable: dryRun }, options);
  }

  /** One page of the starts that the schedules give, in the order of time. Its `next` is the `after` of the next. */
  async forecast(query: Partial<wire.ForecastQuery> = {}, options?: CallOptions): Promise<wire.ForecastPage> {
    return this.#link.json({ ...get("/forecast"), query, takes: LONG }, options);
  }

  /** How many starts each day has. */
  async forecastDays(query: wire.ForecastRange = {}, options?: CallOptions): Promise<wire.ForecastDays> {
    return this.#link.json({ ...get("/forecast/days"), query, takes: LONG }, options);
  }

  async forecastWhy(query: wire.WhyQuery, options?: CallOptions): Promise<wire.Explanation> {
    return this.#link.json({ ...get("/forecast/why"), query, takes: LONG }, options);
  }

  /** One page of the starts that applying `documents` would gain and lose. Nothing is stored. */
  async forecastChanges(
    documents: string | wire.Bundle["sources"],
    query: Partial<wire.ForecastQuery> = {},
    options?: CallOptions,
  ): Promise<wire.ForecastChanges> {
    return this.#link.json({ ...postDocuments("/forecast/changes", documents), query, repeatable: true }, options);
  }

  async *documents(
    kind: wire.DocumentKind,
    options: PageOptions & { readonly folder?: string } = {},
  ): Items<wire.StoredDocument> {
    yield* this.#items<wire.StoredDocument>(pathOf(kind), options, { folder: options.folder });
  }

  async getDocument(kind: wire.DocumentKind, name: string, options: ReadOptions = {}): Promise<wire.StoredDocument> {
    return this.#link.json(getRevision(kind, name, options), options);
  }

  async getYaml(kind: wire.DocumentKind, name: string, options: ReadOptions = {}): Promise<string> {
    return this.#link.text(getRevision(kind, name, options), "application/yaml", options);
  }

  /** `document` is YAML, or an object. */
  async putDocument(
    kind: wire.DocumentKind,
    name: string,
    document: string | object,
    options: ChangeOptions = {},
  ): Promise<wire.StoredDocument> {
    const [body, type] = typeof document === "string" ? [document, "yaml"] : [JSON.stringify(document), "json"];
    const headers = { ...guard(options), "content-type": `application/${type}` };
    return this.#link.json({ method: "PUT", path: pathOf(kind) + path`/${name}`, headers, body }, options);
  }

  async deleteDocument(kind: wire.DocumentKind, name: string, options: ChangeOptions = {}): Promise<void> {
    await this.#link.json({ ...remove(pathOf(kind) + path`/${name}`), headers: guard(options) }, options);
  }

  async *revisions(kind: wire.DocumentKind, name: string, options?: PageOptions): Items<wire.Revision> {
    yield* this.#items<wire.Revision>(pathOf(kind) + path`/${name}/revisions`, options);
  }

  /** Those that hold for a job or a folder, or else for all runs. `uses` adds where each is overridden and used. */
  async variables(
    { job, folder, uses }: VariableFilter = {},
    options?: CallOptions,
  ): Promise<readonly wire.Variable[]> {
    const owner = job === undefined ? (folder === undefined ? "/host" : path`/folders/${folder}`) : path`/jobs/${job}`;
    const request = { ...get(`${owner}/variables`), query: { uses }, takes: LONG };
    return (await this.#link.json<wire.Page<wire.Variable>>(request, options)).items;
  }

  /** Those that a run was resolved with. */
  async runVariables(id: string, options?: CallOptions): Promise<readonly wire.RunVariable[]> {
    return (await this.#link.json<wire.Page<wire.RunVariable>>(get(path`/runs/${id}/variables`), options)).items;
  }

  /** Those that were set for the whole server at run time. */
  serverVariables(options?: PageOptions): Items<wire.ServerVariable> {
    return this.#items("/server-variables", options);
  }

  async setServerVariable(name: string, value: string, options?: CallOptions): Promise<wire.ServerVariable> {
    return this.#link.json(put(path`/server-variables/${name}`, { value }), options);
  }

  async removeServerVariable(name: string, options?: CallOptions): Promise<void> {
    await this.#link.json(remove(path`/server-variables/${name}`), options);
  }

  /** With the last and next check of each, and why it has not fired. */
  triggers({ job, folder, stalled }: TriggerFilter = {}, options?: PageOptions): Items<wire.TriggerStatus> {
    return this.#items("/triggers", options, { job, folder, stalled });
  }

  /** How the link to each linked server stands. */
  links(options?: CallOptions): Items<wire.Link> {
    return this.#items("/links", options);
  }

  async testLink(server: string, options?: CallOptions): Promise<wire.LinkTest> {
    return this.#link.json({ ...post(path`/links/${server}/test`), takes: LONG }, options);
  }

  async status(options?: CallOptions): Promise<wire.HostStatus> {
    return this.#link.json(get("/host"), options);
  }

  async pause(options?: CallOptions): Promise<wire.HostStatus> {
    return this.#link.json({ ...post("/host/pause"), repeatable: true }, options);
  }

  async resume(options: CallOptions & { readonly releaseRestored?: boolean } = {}): Promise<wire.HostStatus> {
    const request = post("/host/resume", { releaseRestored: options.releaseRestored });
    return this.#link.json({ ...request, repeatable: true }, options);
  }

  /** The stored events, oldest first. */
  events({ after, subject }: EventFilter = {}, options?: PageOptions): Items<wire.HostEvent> {
    return this.#items("/events", options, { after, subject });
  }

  /** Events as they happen, until the reader leaves. A lost connection loses none. */
  async *followEvents({ after, subject }: EventFilter = {}, options: CallOptions = {}): Items<wire.HostEvent> {
    const request = (): ReturnType<typeof get> => ({ ...get("/events"), query: { after, subject } });
    for await (const { type, data } of this.#link.events(request, options)) {
      const event = data as wire.HostEvent;
      after = event.id;
      if (type !== "start") yield event;
    }
  }

  /** Whose token this is. */
  async identity(options?: CallOptions): Promise<wire.Identity> {
    return this.#link.json(get("/me"), options);
  }

  async createToken(request: wire.TokenRequest, options?: CallOptions): Promise<wire.NewToken> {
    return this.#link.json(post("/tokens", request), options);
  }

  tokens(options?: PageOptions): Items<wire.Token> {
    return this.#items("/tokens", options);
  }

  async revokeToken(name: string, options?: CallOptions): Promise<void> {
    await this.#link.json(remove(path`/tokens/${name}`), options);
  }

  users(options?: PageOptions): Items<wire.User> {
    return this.#items("/users", options);
  }

  async getUser(name: string, options?: CallOptions): Promise<wire.User> {
    return this.#link.json(get(path`/users/${name}`), options);
  }

  /** Makes the user, or changes what is given. */
  async setUser(name: string, change: wire.UserChange, options?: CallOptions): Promise<wire.User> {
    return this.#link.json(put(path`/users/${name}`, change), options);
  }

  async deleteUser(name: string, options?: CallOptions): Promise<void> {
    await this.#link.json(remove(path`/users/${name}`), options);
  }

  #items<Item>(path: string, options: PageOptions = {}, query?: Request["query"]): Items<Item> {
    return this.#link.items(path, { ...query, limit: options.pageSize }, options);
  }
}

function postDocuments(route: string, documents: string | wire.Bundle["sources"]): Request {
  const sources = typeof documents === "string" ? [{ name: "documents", text: documents }] : documents;
  return { ...post(route, { sources }), headers: { "content-type": BUNDLE_TYPE }, takes: LONG };
}

function getRevision(kind: wire.DocumentKind, name: string, { revision }: ReadOptions): Request {
  return get(pathOf(kind) + path`/${name}` + (revision === undefined ? "" : path`/revisions/${String(revision)}`));
}

function waiting({ wait }: WaitOptions): Pick<Request, "query" | "takes"> {
  return wait ? { query: { wait: `${Math.ceil(wait)}ms` }, takes: wait } : {};
}
