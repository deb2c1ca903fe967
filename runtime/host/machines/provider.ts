// Runs a provider's plug-in for one action. docs/machines.md has the contract.
import { InvalidInput } from "../../definitions/index.js";
import { oneLine, shortened } from "../../expressions/index.js";
import { providerOffers } from "../../documents/index.js";
import type { World } from "../../runner/index.js";
import type { MachineAction, ManagedDefinition } from "../../scheduler/index.js";
import { AttendedRun } from "../attended-run.js";
import type { Pins } from "../catalog/index.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { newRunId } from "../runs/id.js";
import { jobOf } from "../runs/jobs.js";
import { Slots } from "../runs/slots.js";
import { refuseDisabled } from "../scheduling/disabled.js";
import { resolveRun } from "../variables/resolve.js";

const TIME_LIMIT = { look: 5 * 60_000, change: 30 * 60_000, cleanUp: 5000 };
const LONGEST_CAUSE = 1000;
const NOT_NOW = { kind: "error", message: "this host is paused, or no longer on duty", delivery: "unsent" } as const;

export interface Order {
  readonly action: MachineAction | "find" | "list";
  readonly queue: string;
  readonly prefix: string;
  readonly machine?: string;
  readonly reference?: string;
}

export type Answer =
  | { readonly cause: string; readonly kept?: undefined }
  | { readonly cause?: undefined; readonly kept: Readonly<Partial<Record<string, string>>> };

export class Provider {
  readonly #engine: Engine;
  readonly #stopping = new AbortController();

  constructor(engine: Engine) {
    // It takes none of the jobs' room, and no action whose intent is stored may fail for lack of room.
    this.#engine = { ...engine, slots: new Slots({ requests: Infinity, commands: Infinity }, () => undefined) };
  }

  get mayAct(): boolean {
    const { crew, mode } = this.#engine;
    return crew.isOnDuty && mode.paused === undefined && !this.#stopping.signal.aborted;
  }

  stop(): void {
    this.#stopping.abort();
  }

  /** The current revisions, as JSON. Undefined if a document is gone. */
  async pinsOf({ plugin, connection }: ManagedDefinition): Promise<string | undefined> {
    try {
      return JSON.stringify(await this.#engine.catalog.pin({ plugin, connection }));
    } catch (error) {
      if (error instanceof InvalidInput) return undefined;
      throw error;
    }
  }

  async canList(pins: string): Promise<boolean> {
    return providerOffers((await this.#engine.catalog.open(JSON.parse(pins) as Pins)).plugin, "list");
  }

  /** It throws only if the store fails. */
  async ask(pins: string, managed: ManagedDefinition, order: Order): Promise<Answer> {
    const failed = (cause: string): Answer => ({
      cause: shortened(oneLine(`"${order.action}" failed: ${cause}`), LONGEST_CAUSE),
    });
    try {
      const run = await this.#prepare(JSON.parse(pins) as Pins, managed, order);
      const { status, reason, parameters } = await run.finish(this.#stopping.signal, { world: this.#guard(run.world) });
      if (status === "ok") return { kept: parameters };
      return failed(run.timedOut ? "it took too long" : reason);
    } catch (error) {
      if (error instanceof InvalidInput) return failed(error.problems.map(({ message }) => message).join("; "));
      if (error instanceof Rejection) return failed(error.message);
      throw error;
    }
  }

  async #prepare(pins: Pins, managed: ManagedDefinition, order: Order): Promise<AttendedRun> {
    const { catalog, clock, stage, store } = this.#engine;
    const pinned = await catalog.open(pins);
    await refuseDisabled({ catalog }, pinned);
    const own = Object.entries(managed.with ?? {}).map(([name, value]) => [
      name,
      typeof value === "string" ? value : JSON.stringify(value),
    ]);
    const offered = Object.entries(order).filter(
      ([name, value]) => value !== undefined && pinned.plugin.attributes.get(name)?.group === "job",
    );
    const given = Object.fromEntries([...own, ...offered]) as Record<string, string>;
    const bare = await stage.sceneFor(pinned, { id: newRunId(clock), scheduledFor: clock.now() });
    const { scene, input } = await resolveRun(store, bare, { given, purpose: "job" });
    const steps = order.action === "find" || order.action === "list" ? TIME_LIMIT.look : TIME_LIMIT.change;
    const unlimited = { ...pinned, connection: pinned.connection && { ...pinned.connection, maxCalls: Infinity } };
    return new AttendedRun(this.#engine, unlimited, jobOf(scene, input.values), { steps, cleanUp: TIME_LIMIT.cleanUp });
  }

  /** A host that was only frozen must not go on with an action when it wakes: another has taken over. */
  #guard(world: World): World {
    return {
      ...world,
      transport: async (...call) => (this.mayAct ? world.transport(...call) : NOT_NOW),
      runCommand: async (...call) => (this.mayAct ? world.runCommand(...call) : NOT_NOW),
    };
  }
}
