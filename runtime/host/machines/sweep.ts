// Asks a provider for all machines of a queue. One that no row knows is taken in, to be terminated if it proves to be ours.
import { type FleetRow, readFleet, readMachine, updateFleet, updateMachine } from "../../store/index.js";
import type { Services } from "../services.js";
import { enrol, managedOf } from "./moves.js";
import { isNameOf } from "./names.js";
import type { Provider } from "./provider.js";

const SWEEP_EVERY = 15 * 60_000;

export async function sweep({ store, clock, log }: Services, provider: Provider, fleet: FleetRow): Promise<void> {
  const { id, queue, prefix } = fleet;
  const managed = managedOf(fleet);
  const pins = (await provider.pinsOf(managed)) ?? fleet.pins;
  const began = clock.now();
  const answer =
    pins !== null && (await provider.canList(pins))
      ? await provider.ask(pins, managed, { action: "list", queue, prefix })
      : undefined;
  if (!provider.mayAct) return;
  const listed = namesIn(answer?.kept?.machines ?? "[]");
  const cause = answer?.cause ?? (listed ? undefined : '"list" must keep a JSON list as "machines"');
  if (cause !== undefined) log.warn({ queue, cause }, "A queue's provider cannot be searched for strays");
  await store.write(async (tx) => {
    const [now, current] = [clock.now(), await readFleet(tx, id)];
    if (!current) return;
    for (const name of (listed ?? []).filter((each) => isNameOf(prefix, each))) {
      const known = await readMachine(tx, name);
      if (!known) await enrol(tx, { ...current, pins }, name, now, true);
      else if (known.state === "terminated" && known.since < began) await updateMachine(tx, name, { checkAt: now });
    }
    const isLast = fleet.retired === 1 && current.retired === 1;
    await updateFleet(tx, id, { pins, sweepAt: isLast ? null : current.retired === 1 ? now : now + SWEEP_EVERY });
  });
}

function namesIn(json: string): unknown[] | undefined {
  try {
    const names: unknown = JSON.parse(json);
    return Array.isArray(names) ? names : undefined;
  } catch {
    return undefined;
  }
}
