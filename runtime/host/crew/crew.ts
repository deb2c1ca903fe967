// This process among the others of its installation. On SQLite there are none, and nothing here costs anything.
import { Refusal } from "../../definitions/index.js";
import type { WorkerLoad } from "../../protocol/index.js";
import { packageVersion } from "../../runner/index.js";
import {
  type Cluster,
  type Database,
  Outage,
  type Pulse,
  type WorkerRow,
  allWorkers,
  announce,
  readWorker,
  requireVersion,
  updateWorker,
  workersUp,
} from "../../store/index.js";
import { Alarm } from "../alarm.js";
import type { Services } from "../services.js";
import { DEFAULT_PATIENCE } from "../settings.js";
import { Heartbeat } from "./heartbeat.js";
import { machineFacts } from "./machine.js";
import { nextSeniority, signIn, signOut } from "./roll.js";
import { isRival, nameFor, outwaitRivals } from "./seat.js";
import { declareDayRules } from "./site.js";

/** What the process does on the crew's word. */
export interface Hands {
  /** Of its data folder. */
  readonly place: string;
  readonly load: () => WorkerLoad;
  /** These runs have been handed to it, or changed by another. Without ids, any of its runs may have. */
  readonly look: (runIds?: readonly string[]) => void;
  /** Its runs have been taken from it. */
  readonly letGo: () => Promise<void>;
}

export class Crew {
  /** Known once it has joined. */
  name = "";
  /** Those that are up, the most senior first. It can be a moment old: a commit reads the rows. */
  roster: readonly WorkerRow[] = [];
  /** It has started on a full disk. It can be read from, but takes no run until it could store that it has joined. */
  awaitsRoom = false;
  /** Settles if this process can never join again, and so must end. */
  readonly dismissal: Promise<Refusal>;
  readonly #services: Services;
  readonly #hands: Hands;
  readonly #listeners = new Set<() => void>();
  readonly #givingUp = new Set<string>();
  #dismiss: (why: Refusal) => void = () => undefined;
  #heartbeat: Heartbeat | undefined;
  #lateJoining: Alarm | undefined;
  #stopListening: (() => void) | undefined;
  #url: string | null = null;
  #isWorking = false;

  constructor(services: Services, hands: Hands) {
    this.#services = services;
    this.#hands = hands;
    this.dismissal = new Promise((resolve) => (this.#dismiss = resolve));
  }

  /** The host that does what only one may do. */
  get hostOnDuty(): WorkerRow | undefined {
    return this.roster.find(({ role }) => role === "host");
  }

  get isOnDuty(): boolean {
    return this.hostOnDuty?.name === this.name && this.hasLease;
  }

  /** Set while it is on duty. For as long as it stays the same, no other host has been. */
  get term(): number | undefined {
    return this.isOnDuty ? this.hostOnDuty?.seniority : undefined;
  }

  /** Another host is up. */
  get hasStandby(): boolean {
    return this.roster.some(({ role, name }) => role === "host" && name !== this.name);
  }

  /** False if it has not been heard for so long that others may have taken its work. */
  get hasLease(): boolean {
    return this.#heartbeat?.hasLease ?? true;
  }

  /** Its own is measured now. Another's is that of the row's last heartbeat, so read the row anew: `roster` is older. */
  loadOf({ name, load }: Pick<WorkerRow, "name" | "load">): WorkerLoad {
    return name === this.name ? this.#hands.load() : (JSON.parse(load) as WorkerLoad);
  }

  /** `listener` hears of each change to `roster`, and when this process is back after an outage. */
  onChange(listener: () => void): void {
    this.#listeners.add(listener);
  }

  /** Throws a Refusal. */
  async join(): Promise<void> {
    const { store, settings, clock, log } = this.#services;
    this.#stopListening = store.onNews("workers", () => this.#readRoster());
    try {
      await this.#takeSeat();
    } catch (error) {
      if (!(error instanceof Outage && error.full) || settings.role === "worker") throw error;
      log.warn({}, "The disk of the database is full, so no run goes on until there is room");
      this.awaitsRoom = true;
      this.#lateJoining = new Alarm(this.#services, () => this.#joinLate().catch(this.#dismissIfRefused));
      this.#lateJoining.set(clock.now());
    }
  }

  /** From now on it takes the runs that are handed to it. */
  start(url: string | null): void {
    this.#url = url;
    this.#isWorking = true;
    this.#receive();
    if (url !== null && this.#services.store.cluster) this.#note({ url });
  }

  /** For a host that begins to stop: any other comes before it for duty. */
  standDown(): void {
    if (!this.hasStandby) return;
    const write = async (tx: Database): Promise<void> => {
      const seniority = nextSeniority(await allWorkers(tx));
      if (await updateWorker(tx, this.#self, { seniority })) announce(tx, "workers");
    };
    // Its leaving does the same, a little later.
    this.#services.store.write(write).catch(() => undefined);
  }

  /** Its runs go to the others at once. If that cannot be stored, they notice its silence. */
  async leave(): Promise<void> {
    const { store } = this.#services;
    this.#isWorking = false;
    this.#stopListening?.();
    await this.#lateJoining?.stop();
    await Promise.all([this.#heartbeat?.stop(), store.cluster?.carrier.stop()]);
    await store.write((tx) => signOut(tx, this.#services, this.#self, "stopped")).catch(() => undefined);
    if (store.cluster) store.cluster.isSeated = false;
  }

  get #self(): Pick<WorkerRow, "name" | "session"> {
    return { name: this.name, session: this.#services.store.cluster?.session ?? "" };
  }

  async #takeSeat(): Promise<void> {
    const { cluster } = this.#services.store;
    while (!(await this.#tryJoining(cluster)));
    if (!cluster) return;
    cluster.isSeated = true;
    this.#heartbeat = this.#beat(cluster);
  }

  async #joinLate(): Promise<undefined> {
    await this.#takeSeat();
    this.awaitsRoom = false;
    this.#hands.look();
  }

  readonly #dismissIfRefused = (error: unknown): undefined => {
    if (!(error instanceof Refusal)) throw error;
    this.#dismiss(error);
  };

  /** False if another process has joined meanwhile, so that it must look again. */
  async #tryJoining(cluster: Cluster | undefined): Promise<boolean> {
    const { store, settings } = this.#services;
    const { place } = this.#hands;
    const known = await store.read(allWorkers);
    const seat = { name: (this.name = nameFor(settings, place, known)), place };
    const isFirst = known.every(({ name }) => name === seat.name);
    const gone = cluster && (await outwaitRivals(cluster, seat, settings.folder));
    if (!isFirst) await cluster?.carrier.install();
    const seenAt = (await cluster?.now()) ?? 0;
    return store.write(async (tx) => {
      const isInTheWay = (row: WorkerRow): boolean =>
        isRival(row, seat) ? row.state === "up" && !gone?.has(row.session) : isFirst;
      if (cluster && (await allWorkers(tx)).some(isInTheWay)) return false;
      await this.#signIn(tx, seenAt);
      return true;
    });
  }

  async #signIn(tx: Database, seenAt: number): Promise<void> {
    const { settings } = this.#services;
    const { role = "host", queuedOnly, patience = DEFAULT_PATIENCE } = settings;
    await signIn(tx, this.#services, {
      ...this.#self,
      role,
      place: this.#hands.place,
      queuedOnly: Number(queuedOnly === true),
      patience,
      version: packageVersion(),
      url: this.#url,
      carrier: null,
      seenAt,
      facts: JSON.stringify(machineFacts()),
      load: JSON.stringify(this.#hands.load()),
    });
    if (role === "host") await declareDayRules(tx, settings, this.name);
  }

  #beat(cluster: Cluster): Heartbeat {
    const { log } = this.#services;
    return new Heartbeat(cluster, {
      load: () => JSON.stringify(this.#hands.load()),
      onUnseated: () => this.#rejoin(cluster).catch(this.#dismissIfRefused),
      onLost: (other) => this.#giveUp(cluster, other),
      onChange: (failure) => {
        if (failure !== undefined) return log.warn({ cause: (failure as Error).message }, "The database is out");
        log.info({}, "The database answers again");
        this.#changed();
      },
    });
  }

  async #rejoin(cluster: Cluster): Promise<void> {
    const { store, log } = this.#services;
    log.warn({}, "This process was silent for too long, and its runs have gone to others");
    this.roster = [];
    // Letting go clears up the data folder, which may be another's by now.
    await store.read((db) => this.#requireOwnSeat(db));
    await this.#hands.letGo();
    const seenAt = await cluster.now();
    await cluster.transaction(async (tx) => {
      await requireVersion(tx);
      await this.#requireOwnSeat(tx);
      await this.#signIn(tx, seenAt);
    }, false);
    await cluster.catchUp();
  }

  async #requireOwnSeat(tx: Database): Promise<void> {
    const { name, session } = this.#self;
    const seat = { name, place: this.#hands.place };
    const heir = (await workersUp(tx)).find((row) => isRival(row, seat)) ?? (await readWorker(tx, name));
    if (heir && heir.session !== session)
      throw new Refusal(`while this process was silent, another has taken the place of "${name}"`);
  }

  #giveUp(cluster: Cluster, other: Pulse): void {
    const { store, log } = this.#services;
    if (this.#givingUp.has(other.session)) return;
    this.#givingUp.add(other.session);
    const carrier = this.roster.find(({ session }) => session === other.session)?.carrier;
    void store
      .write((tx) => signOut(tx, this.#services, other, "lost"))
      .then(async (isNews) => {
        if (!isNews) return;
        log.warn({ worker: other.name }, "A process has fallen silent, and its runs go to others");
        // A listener that does not read would hold up the server's queue of notifications.
        await cluster.cutOff(other.session, "all");
        if (carrier) await cluster.carrier.unlock(carrier);
      })
      // The next beat finds it again.
      .catch(() => undefined)
      .finally(() => this.#givingUp.delete(other.session));
  }

  async #readRoster(): Promise<void> {
    this.roster = await this.#services.store.read(workersUp);
    this.#receive();
    this.#changed();
  }

  #changed(): void {
    for (const listener of this.#listeners) listener();
  }

  #receive(): void {
    if (!this.#isWorking || this.roster.length < 2) return;
    this.#services.store.cluster?.carrier.receive({
      name: this.name,
      look: this.#hands.look,
      onStart: (carrier) => {
        this.#hands.look();
        if (this.roster.find(({ name }) => name === this.name)?.carrier !== carrier) this.#note({ carrier });
      },
    });
  }

  #note(change: Partial<WorkerRow>): void {
    const write = async (tx: Database): Promise<void> => {
      if (await updateWorker(tx, this.#self, change)) announce(tx, "workers");
    };
    this.#services.store.write(write).catch(() => undefined);
  }
}
