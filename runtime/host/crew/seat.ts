// A process's name, and whether it may take it.
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../../definitions/index.js";
import type { Cluster, Pulse, WorkerRow } from "../../store/index.js";
import type { HostSettings } from "../settings.js";
import { SILENCE } from "./heartbeat.js";

const LOOK_EVERY = 50;

export type Seat = Pick<WorkerRow, "name" | "place">;

/** Without `--name`: the one that its data folder had, or else the machine's, with a number if another has that. */
export function nameFor(settings: HostSettings, place: string, known: readonly WorkerRow[]): string {
  if (settings.name !== undefined) return settings.name;
  const own = known.filter((row) => row.place === place).sort((a, b) => b.seniority - a.seniority)[0];
  if (own) return own.name;
  const taken = new Set(settings.database === undefined ? [] : known.map(({ name }) => name));
  let name = hostname();
  for (let number = 2; taken.has(name); number++) name = `${hostname()}-${number}`;
  return name;
}

export function isRival(other: Seat, seat: Seat): boolean {
  return other.name === seat.name || other.place === seat.place;
}

/** Waits until those who have this name or folder are known to be gone, and gives their sessions. Throws a Refusal. */
export async function outwaitRivals(cluster: Cluster, seat: Seat, folder: string): Promise<Set<string>> {
  const began = performance.now();
  const firstSeen = new Map<string, number>();
  const isGone = ({ isConnected, silence, place }: Pulse): boolean => {
    if (isConnected) return silence >= SILENCE.lost;
    // Just after a restart of the database, nobody is connected.
    return place === seat.place || performance.now() - began >= SILENCE.gone;
  };
  for (;;) {
    const rivals = (await cluster.pulses(Number.MIN_SAFE_INTEGER)).filter((pulse) => isRival(pulse, seat));
    for (const rival of rivals) {
      if (rival.seenAt !== (firstSeen.get(rival.session) ?? rival.seenAt)) throw taken(rival, seat, folder);
      firstSeen.set(rival.session, rival.seenAt);
    }
    if (rivals.every(isGone)) {
      for (const { session } of rivals) await cluster.cutOff(session, "all");
      return new Set(rivals.map(({ session }) => session));
    }
    await sleep(LOOK_EVERY);
  }
}

function taken(rival: Seat, seat: Seat, folder: string): Refusal {
  if (rival.name === seat.name && rival.place !== seat.place)
    return new Refusal(`the name "${seat.name}" is taken by a process that is running`, {
      fix: "Stop it, or give this one another --name.",
    });
  return new Refusal(`another process, named "${rival.name}", is running with the data folder ${folder}`, {
    fix: "Stop it, or give this one a --name and a --data folder of its own.",
  });
}
