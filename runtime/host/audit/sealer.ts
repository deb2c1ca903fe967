// Adds the events that have an actor to the chain: in batches, shortly after their commits, so that no request waits for
// it. A crash in between loses nothing, since the next host finds what is not sealed. Any host may seal,
// and does so before it reads the trail; the one on duty does it unasked.
import { type Database, type TrailRow, extendTrail, lockTrail, trailEnd, unsealedDeeds } from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { Turns } from "../catalog/index.js";
import { DutyAlarm, type Staff } from "../crew/duty-alarm.js";
import type { Services } from "../services.js";
import { headAfter, linkFor, readHead, writeHead } from "./chain.js";

const DELAY = 1000;
const BATCH = 250;
/** In data of an earlier version, an event may have been committed after one with a higher id was sealed. */
const LOOK_BACK = 10_000;

export class Sealer {
  readonly #services: Services;
  readonly #alarm: Alarm;
  readonly #turns = new Turns(1);
  /** All events up to this id are sealed. Later ones get higher ids, since commits take turns. */
  #floor: number | undefined;
  #stopListening: (() => void) | undefined;

  constructor(services: Staff) {
    this.#services = services;
    this.#alarm = new DutyAlarm(services, async () => ((await this.seal(1)) ? undefined : services.clock.now()));
  }

  start(): void {
    const { store, clock } = this.#services;
    let seen = store.commitsWithDeeds;
    this.#stopListening = store.onCommit(() => {
      if (store.commitsWithDeeds !== seen) this.#alarm.set(clock.now() + DELAY);
      seen = store.commitsWithDeeds;
    });
    store.onForeignCommit(() => this.#alarm.set(clock.now() + DELAY));
    this.#alarm.set(clock.now() + DELAY);
  }

  async stop(): Promise<void> {
    if (!this.#stopListening) return;
    this.#stopListening();
    await this.#alarm.stop();
    if (!this.#services.store.outage) await this.seal(20).catch(() => undefined);
  }

  /** Tells whether all is sealed after at most so many batches. */
  async seal(batches: number): Promise<boolean> {
    for (let made = 0; made < batches; made++) if (await this.#turns.take(() => this.#sealBatch())) return true;
    return false;
  }

  async #sealBatch(): Promise<boolean> {
    const { store } = this.#services;
    // Other hosts move the end too.
    if (store.cluster && this.#floor !== undefined) this.#floor = (await store.read(trailEnd)).eventId;
    const floor = (this.#floor ??= (await store.read(trailEnd)).eventId - LOOK_BACK);
    if ((await store.read((db) => unsealedDeeds(db, floor, 1))).length === 0) return true;
    const links = await store.write((tx) => this.#extend(tx, floor));
    this.#floor = links.at(-1)?.eventId ?? floor;
    return links.length < BATCH;
  }

  async #extend(tx: Database, floor: number): Promise<TrailRow[]> {
    const { vault } = this.#services;
    const end = await lockTrail(tx);
    const stored = readHead(end.head);
    // If the two differ, the break stays in the chain for a verification to find.
    let head = { number: Math.max(stored.number, end.number), seal: stored.seal };
    const links = (await unsealedDeeds(tx, floor, BATCH)).map((event) => {
      const link = linkFor(vault, head, event);
      head = headAfter(vault, link);
      return link;
    });
    if (links.length > 0) await extendTrail(tx, links, writeHead(head));
    return links;
  }
}
