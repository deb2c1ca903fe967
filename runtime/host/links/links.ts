// Keeps a link for each `server` document, and on the host on duty a follower.
import type { Transport } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import { faultInName, idOf } from "../../documents/index.js";
import type { Link, LinkTest } from "../../protocol/index.js";
import { type Subject, type Timing, compileNeeds, leavesOf, subjectIn } from "../../scheduler/index.js";
import {
  type Database,
  type LinkRow,
  addLink,
  allLinks,
  announce,
  documentsNamed,
  documentsUsing,
  listDocuments,
  moveLink,
  readLink,
  removeLink,
  wakeAll,
} from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import { Alarm } from "../alarm.js";
import { Turns } from "../catalog/index.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import type { Records } from "../runs/records.js";
import { Follower } from "./follower.js";
import { Remote } from "./remote.js";
import { linkTopics } from "./topics.js";

const ALL = 2 ** 31 - 1;
/** A test looks at this many of the documents that name a server, and asks about as many of its jobs. */
const MOST_TESTED = 500;

export class Links {
  readonly #engine: Engine;
  readonly #transport: Transport;
  readonly #followers = new Map<string, Follower>();
  readonly #turns = new Turns(1);
  readonly #alarm: Alarm;
  #started = false;

  constructor(engine: Engine, records: Records, transport: Transport) {
    this.#engine = engine;
    this.#transport = transport;
    this.#alarm = new Alarm(engine, () => this.#turns.take(() => this.#follow()).then(() => undefined));
    records.watchAll(({ input }, { details }) => {
      if (this.#followers.size === 0 || !details?.waitingFor?.length) return;
      for (const need of leavesOf(input.terms?.needs))
        if (need.kind === "run" && need.server !== undefined) this.#followers.get(need.server)?.hurry();
    });
  }

  /** Before any run is looked at: much can have happened there while no host ran here. */
  async recover(): Promise<void> {
    const { store, crew } = this.#engine;
    if (!crew.isOnDuty) return;
    for (const link of await store.read(allLinks)) await store.write((tx) => moveLink(tx, link, { currentAt: null }));
  }

  start(): void {
    const { store, clock, crew } = this.#engine;
    const wake = (): void => this.#alarm.set(clock.now());
    this.#started = true;
    wake();
    if (!store.cluster) return;
    crew.onChange(wake);
    store.onNews("documents", wake);
    store.onNews("links", () => this.#followers.forEach((follower) => follower.hurry(true)));
  }

  async stop(): Promise<void> {
    this.#started = false;
    await this.#alarm.stop();
    await this.#turns.take(() => Promise.all(Array.from(this.#followers.values(), (follower) => follower.stop())));
  }

  /** After a change to the documents. If it fails, it is tried again. */
  follow(): Promise<void> {
    return this.#turns.take(() => this.#follow()).catch(() => this.#alarm.set(this.#engine.clock.now()));
  }

  async list(): Promise<Link[]> {
    return (await this.#engine.store.read(allLinks)).map(toLink);
  }

  async get(server: string): Promise<Link> {
    const link = faultInName(server) ? undefined : await this.#engine.store.read((db) => readLink(db, server));
    if (!link) throw noSuchServer();
    return toLink(link);
  }

  /** Asks the server now. If it answers, a link that had failed goes on at once. */
  async test(server: string, rights: Rights, signal: AbortSignal): Promise<LinkTest> {
    const { store } = this.#engine;
    const [head] = faultInName(server)
      ? []
      : await store.read((db) => documentsNamed(db, [{ kind: "server", name: server }]));
    if (!head) throw noSuchServer();
    const [follower, remote] = [this.#followers.get(server), new Remote(this.#engine, this.#transport, head.id)];
    const missing: Subject[] = [];
    try {
      await remote.feed({}, 0, signal);
      if (follower) follower.hurry(true);
      else await store.write((tx) => (announce(tx, "links"), Promise.resolve()));
      for (const subject of await this.#namedOn(server, rights))
        if (!(await remote.history(subject, { limit: "1" }, signal)).exists) missing.push(subject);
      return { ok: missing.length === 0, failure: null, missing };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ok: false, failure: error.message, missing };
    }
  }

  async #namedOn(server: string, rights: Rights): Promise<Subject[]> {
    const { store, catalog } = this.#engine;
    const users = await store.read((db) => documentsUsing(db, [{ kind: "server", name: server }]));
    const timings = await catalog.blueprints.timings(
      users.filter((user) => rights.may("read", user)).slice(0, MOST_TESTED) as Subject[],
    );
    const named = timings.flatMap((open) => (open ? subjectsOn(server, open()) : []));
    return [...new Map(named.map((subject) => [idOf(subject), subject])).values()].slice(0, MOST_TESTED);
  }

  async #follow(): Promise<void> {
    if (!this.#started) return;
    const { store, crew } = this.#engine;
    const heads = await store.read((db) => listDocuments(db, "server", { limit: ALL }));
    const revisions = new Map(heads.map(({ name, id }) => [name, id]));
    for (const [server, follower] of this.#followers) {
      if (crew.isOnDuty && revisions.get(server) === follower.remote.revision) continue;
      await follower.stop();
      this.#followers.delete(server);
    }
    const linked = new Set((await store.read(allLinks)).map(({ server }) => server));
    for (const server of linked) if (!revisions.has(server)) await store.write((tx) => followDocument(tx, server));
    for (const { name, id } of heads.filter((head) => !this.#followers.has(head.name))) {
      if (crew.isOnDuty || !linked.has(name)) await store.write((tx) => followDocument(tx, name));
      if (!crew.isOnDuty) continue;
      const remote = new Remote(this.#engine, this.#transport, id);
      this.#followers.set(name, new Follower(this.#engine, name, remote));
    }
  }
}

/** It reads the document itself, which another host may have changed. */
async function followDocument(tx: Database, name: string): Promise<void> {
  const [head] = await documentsNamed(tx, [{ kind: "server", name }]);
  if (!head) return removeLink(tx, name);
  await addLink(tx, name, head.createdAt);
  await wakeAll(tx, linkTopics.standing(name));
}

function subjectsOn(server: string, { own }: Timing): Subject[] {
  const needs = leavesOf(compileNeeds(own.needs, { isRelative: () => false, resolveDate: () => "" }));
  const triggers = (own.triggers ?? []).filter((trigger) => trigger.server === server && trigger.enabled !== false);
  return [
    ...needs.flatMap((need) => (need.kind === "run" && need.server === server ? need.of : [])),
    ...triggers.flatMap((trigger) => subjectIn(trigger) ?? []),
  ];
}

function noSuchServer(): Rejection {
  return new Rejection("missing", "There is no such server.");
}

function toLink({ server, failure, failingSince, currentAt, clockAhead }: LinkRow): Link {
  const shown = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());
  const status = failure !== null ? "unreachable" : currentAt === null ? "connecting" : "connected";
  return { server, status, failure, failingSince: shown(failingSince), currentAt: shown(currentAt), clockAhead };
}
