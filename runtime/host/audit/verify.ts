import type { Verification } from "../../protocol/index.js";
import { lastArchive, linksBetween, trailEnd, unsealedDeeds } from "../../store/index.js";
import { Rejection } from "../rejection.js";
import type { Services } from "../services.js";
import { START, hashOf, headAfter, proofOfArchive, readHead } from "./chain.js";

const BATCH = 500;
const MOST_FAULTS = 100;
/** An event that another host has just committed is not sealed yet. */
const GRACE = 60_000;

/** Walks the chain as it is now, from where the last archive ends. `expected` is the head that an earlier verification gave. */
export async function verifyChain(
  services: Services,
  expected: string | undefined,
  signal: AbortSignal,
): Promise<Verification> {
  for (;;) {
    const before = await services.store.read(lastArchive);
    const verification = await walk(services, expected, signal);
    // Another host may have archived the entries that seem to be missing.
    if (verification.intact || (await services.store.read(lastArchive))?.number === before?.number) return verification;
  }
}

async function walk(
  { store, vault, clock }: Services,
  expected: string | undefined,
  signal: AbortSignal,
): Promise<Verification> {
  const end = await store.read(trailEnd);
  const faults: Verification["faults"] = [];
  const fault = (number: number, message: string): unknown =>
    faults.length < MOST_FAULTS && faults.push({ number, message });
  const archive = await store.read(lastArchive);
  const cut = archive && archive.proof === proofOfArchive(vault, archive) ? archive : undefined;
  if (archive && !cut) fault(archive.number, `The archive up to entry ${archive.number} was not made by this host.`);
  const [archived, wanted] = [cut?.number ?? 0, Number.parseInt(expected ?? "")];
  if (wanted < archived)
    throw new Rejection("conflict", `Entry ${wanted} has been archived. Compare its hash in the archive's file.`);
  let [head, last] = cut ? [headAfter(vault, cut), `${cut.number}:${cut.hash}`] : [START, null];
  let [entries, lastEvent, isMet] = [0, 0, expected === undefined || expected === last];
  while (head.number < end.number) {
    signal.throwIfAborted();
    const links = await store.read((db) => linksBetween(db, head.number, end.number, BATCH));
    if (links.length === 0) break;
    for (const { row, event } of links) {
      const { number } = row;
      if (number !== head.number + 1) fault(head.number + 1, removed(head.number + 1, number - 1));
      else if (!event) fault(number, `The event of entry ${number} has been removed.`);
      else if (hashOf(vault, head, row, event) !== row.hash)
        fault(number, `Entry ${number} has been changed, or does not follow from the one before.`);
      head = headAfter(vault, row);
      last = `${number}:${row.hash}`;
      isMet ||= last === expected;
    }
    entries += links.length;
    const upTo = Math.max(lastEvent, ...links.map(({ row }) => row.eventId));
    for (const { id, at } of await store.read((db) => unsealedDeeds(db, lastEvent, MOST_FAULTS, upTo)))
      if (Math.abs(clock.now() - at) > GRACE) fault(head.number, `The event ${id} is not in the chain.`);
    lastEvent = upTo;
    await new Promise(setImmediate);
  }
  const stored = readHead(end.head);
  if (stored.number > head.number) fault(head.number + 1, removed(head.number + 1, stored.number));
  else if (stored.number !== head.number || stored.seal !== head.seal)
    fault(head.number, `The chain was not sealed at entry ${head.number}, where it ends.`);
  if (!isMet)
    fault(wanted, `Entry ${wanted} is not the one that was expected. An older backup may have been restored.`);
  return { intact: faults.length === 0, entries, archived, head: last, faults };
}

function removed(first: number, last: number): string {
  return first === last ? `Entry ${first} has been removed.` : `Entries ${first} to ${last} have been removed.`;
}
