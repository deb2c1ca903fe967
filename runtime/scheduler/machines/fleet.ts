// Which machines of a queue are to be made, powered up, drained, powered down or terminated. It asks no provider:
// lifecycle.ts brings each machine to the state that is decided here.
import type { Target } from "./demand.js";
import type { MachineState } from "./lifecycle.js";

export interface FleetMember {
  readonly name: string;
  readonly state: MachineState;
  readonly since: number;
  /** `create` may have been sent. */
  readonly isSent: boolean;
  /** It is to be terminated, whatever the demand. */
  readonly isLeaving: boolean;
  /** Its worker is up. */
  readonly isConnected: boolean;
  readonly jobs: number;
  /** When its last job left it. */
  readonly usedAt: number;
}

export interface FleetRules {
  readonly target: Target;
  readonly retention: number;
  /** After a failure, none is made or started before this. */
  readonly retryAt: number;
}

export interface FleetDecision {
  /** The new state of each machine that changes. */
  readonly moves: ReadonlyMap<string, MachineState>;
  readonly create: number;
  /** When time alone can next change it. */
  readonly nextAt: number;
}

type Draft = { -readonly [Key in keyof FleetMember]: FleetMember[Key] };

const ACTIVE: readonly MachineState[] = ["creating", "starting", "running"];
const UNCOUNTED: readonly MachineState[] = ["stopped", "terminated", "unclaimed"];

export function decideFleet(machines: readonly FleetMember[], rules: FleetRules, now: number): FleetDecision {
  const draft = new Drafting(machines, rules, now);
  draft.followWorkers();
  draft.sendOff();
  draft.shrink();
  const create = draft.grow();
  draft.powerDown();
  const moves = draft.all.filter(({ state }, index) => state !== machines[index]?.state);
  return { moves: new Map(moves.map(({ name, state }) => [name, state])), create, nextAt: draft.nextAt };
}

class Drafting {
  readonly all: Draft[];
  nextAt: number;
  readonly #rules: FleetRules;
  readonly #now: number;

  constructor(machines: readonly FleetMember[], rules: FleetRules, now: number) {
    this.all = machines.map((machine) => ({ ...machine }));
    this.nextAt = rules.target.holdsUntil;
    this.#rules = rules;
    this.#now = now;
  }

  followWorkers(): void {
    for (const machine of this.all) {
      const { state, isSent, isConnected } = machine;
      const isAwaited = state === "unclaimed" || (state === "creating" && isSent);
      if (state === "running" || state === "starting" || (isAwaited && isConnected)) this.#activate(machine);
      // Somebody else has powered it up.
      else if (state === "stopped" && isConnected) this.#move(machine, "stopping");
    }
  }

  sendOff(): void {
    for (const machine of this.all.filter(({ isLeaving }) => isLeaving)) {
      const { state, isSent } = machine;
      if (state === "starting" || state === "running") this.#move(machine, "draining");
      else if (state === "creating" && !isSent) this.#move(machine, "terminated");
      else if (state === "creating" || state === "stopping" || state === "stopped") this.#move(machine, "terminating");
    }
  }

  shrink(): void {
    const { keep, most, idle } = this.#rules.target;
    const idleSince = ({ since, usedAt }: Draft): number => Math.max(since, usedAt);
    const active = this.#staying(...ACTIVE).sort(
      (a, b) =>
        Number(a.isSent) - Number(b.isSent) ||
        a.jobs - b.jobs ||
        ACTIVE.indexOf(a.state) - ACTIVE.indexOf(b.state) ||
        idleSince(a) - idleSince(b),
    );
    let left = active.length;
    for (const machine of active) {
      if (left <= keep) return;
      const isIdle = (): boolean =>
        machine.state === "running" && machine.jobs === 0 && this.#hasCome(idleSince(machine) + idle);
      if (left <= most && machine.isSent && !isIdle()) continue;
      left--;
      if (!machine.isSent) this.#move(machine, "terminated");
      // One that is being made can only be powered down once it is there.
      else if (machine.state !== "creating") this.#move(machine, "draining");
    }
  }

  /** Gives how many are to be made. */
  grow(): number {
    const { target, retryAt } = this.#rules;
    const lacking = (): number => Math.max(target.up - this.#staying(...ACTIVE).length, 0);
    const drained = this.#staying("draining").sort((a, b) => b.jobs - a.jobs);
    for (const machine of drained.slice(0, lacking())) this.#activate(machine);
    if (lacking() === 0 || !this.#hasCome(retryAt)) return 0;
    const isPowered = ({ state, isLeaving }: Draft): boolean =>
      !UNCOUNTED.includes(state) && (target.isStrict || !isLeaving);
    const room = (): number => Math.max(target.most - this.all.filter(isPowered).length, 0);
    const stopped = this.#staying("stopped").sort((a, b) => b.since - a.since);
    for (const machine of stopped.slice(0, Math.min(lacking(), room()))) this.#move(machine, "starting");
    return Math.max(Math.min(lacking() - this.#staying("stopping").length, room()), 0);
  }

  powerDown(): void {
    const { retention } = this.#rules;
    for (const machine of this.all) {
      const { state, since, jobs, isLeaving } = machine;
      if (state === "draining" && jobs === 0)
        this.#move(machine, isLeaving || retention === 0 ? "terminating" : "stopping");
      else if (state === "stopped" && this.#hasCome(since + retention)) this.#move(machine, "terminating");
    }
  }

  #staying(...states: readonly MachineState[]): Draft[] {
    return this.all.filter(({ state, isLeaving }) => !isLeaving && states.includes(state));
  }

  #activate(machine: Draft): void {
    this.#move(machine, machine.isConnected ? "running" : "starting");
  }

  #move(machine: Draft, state: MachineState): void {
    if (state !== machine.state) [machine.state, machine.since] = [state, this.#now];
  }

  /** If not, the decision is made again then. */
  #hasCome(time: number): boolean {
    if (time > this.#now) this.nextAt = Math.min(this.nextAt, time);
    return time <= this.#now;
  }
}
