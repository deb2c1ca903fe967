import { instantAt, parseDay } from "../../calendar/index.js";
import { Refusal, formatDuration } from "../../definitions/index.js";
import {
  AUDIT_SEVERITIES,
  type AuditArchive,
  type AuditEntry,
  type AuditFilter,
  type AuditFormat,
  type AuditQuery,
  type Page,
  type Verification,
} from "../../protocol/index.js";
import { machineZone } from "../../runner/index.js";
import { Outage, type TrailFilter, type TrailPlace, recordEvent, searchTrail } from "../../store/index.js";
import type { Rights } from "../access/index.js";
import { veiledCopy } from "../access/veil.js";
import { Turns } from "../catalog/index.js";
import type { Staff } from "../crew/duty-alarm.js";
import type { Principal } from "../principal.js";
import { Rejection, badValue } from "../rejection.js";
import type { Services } from "../services.js";
import { archive } from "./archive.js";
import { searchable } from "./chain.js";
import { toEntry } from "./entry.js";
import { WRITERS } from "./export.js";
import { Refusals } from "./refusals.js";
import { Sealer } from "./sealer.js";
import { verifyChain } from "./verify.js";

/** A list does not wait for more, as after an upgrade with a long trail. */
const BATCHES_BEFORE_A_LIST = 40;
const ENTRIES_A_PIECE = 1000;

/** `families` are the types that are not for administrators alone. */
export interface Reader {
  readonly rights: Rights;
  readonly families: readonly string[];
}

/** The audit trail: the events that have an actor. */
export class Audit {
  readonly refusals: Refusals;
  readonly sealer: Sealer;
  readonly #services: Services;
  /** A verification would miss the entries that an archive is removing. */
  readonly #walks = new Turns(1);

  constructor(services: Staff) {
    this.#services = services;
    this.refusals = new Refusals(services);
    this.sealer = new Sealer(services);
  }

  /** Newest first. A page can be short, or empty, and still have a `next`. */
  async list({ limit, after, ...filter }: AuditQuery, reader: Reader): Promise<Page<AuditEntry>> {
    if (after === undefined) await this.#catchUp(BATCHES_BEFORE_A_LIST);
    const [wanted, place] = [this.#filterOf(filter, reader), after === undefined ? undefined : placeIn(after)];
    const { found, next } = await this.#services.store.read((db) => searchTrail(db, wanted, limit, place));
    return { items: found.map(toEntry), next: next ? `${next.at}.${next.number}` : null };
  }

  /** All that `list` gives, in pieces of text. */
  async *export(filter: AuditFilter, format: AuditFormat, { rights, families }: Reader): AsyncGenerator<string> {
    const { opening, line } = WRITERS[format];
    await this.#record("audit.exported", rights, { format, filter });
    await this.#catchUp(Infinity);
    yield opening;
    for (let after: string | null | undefined; after !== null;) {
      const reader = await rights.current();
      const page = await this.list({ ...filter, limit: ENTRIES_A_PIECE, after }, { rights: reader, families });
      yield (seesWholeTrail(reader) ? page.items : veiledCopy(page.items, reader)).map(line).join("");
      after = page.next;
    }
  }

  verify(expected: string | undefined, principal: Principal, signal: AbortSignal): Promise<Verification> {
    return this.#walks.take(() => this.#verify(expected, principal, signal));
  }

  /** Moves the entries from before a date or an instant into a file. Throws InvalidInput or a Rejection. */
  archive(written: string, principal: Principal, signal: AbortSignal): Promise<AuditArchive> {
    const { clock, settings } = this.#services;
    const before = this.#instantOf(written);
    if (before > clock.now() - settings.history)
      throw badValue(
        "before",
        `entries stay for at least as long as runs do, which is ${formatDuration(settings.history)}`,
      );
    return this.#walks.take(async () => {
      const { intact, archived, entries } = await this.#verify(undefined, principal, signal);
      if (!intact) throw new Rejection("conflict", "The audit trail has been tampered with, so it stays as it is.");
      const span = { after: archived, last: archived + entries, before };
      return archive(this.#services, span, principal.name, signal).catch((error: unknown) => {
        throw error instanceof Refusal ? new Rejection("unavailable", `The host ${error.message}.`) : error;
      });
    });
  }

  async #verify(expected: string | undefined, principal: Principal, signal: AbortSignal): Promise<Verification> {
    await this.#catchUp(Infinity);
    const verification = await verifyChain(this.#services, expected, signal);
    const { intact, entries, faults } = verification;
    if (!intact) this.#services.log.warn({ faults }, "The audit trail has been tampered with");
    await this.#record("audit.verified", principal, { intact, entries, fault: faults[0]?.message });
    return verification;
  }

  /** What is sealed can be read on a full disk too. */
  async #catchUp(batches: number): Promise<void> {
    await this.sealer.seal(batches).catch((error: unknown) => {
      if (!(error instanceof Outage)) throw error;
    });
  }

  #record(type: string, { name: actor }: Principal, data: object): Promise<void> {
    const { store, clock } = this.#services;
    return store.write((tx) => recordEvent(tx, { at: clock.now(), type, subject: "host", actor, data }));
  }

  #filterOf(
    { from, to, severity, text = "", folder, ...same }: AuditFilter,
    { rights, families }: Reader,
  ): TrailFilter {
    return {
      ...same,
      from: from === undefined ? undefined : this.#instantOf(from),
      to: to === undefined ? undefined : this.#instantOf(to, true),
      folder: folder?.replace(/\/$/, "") || undefined,
      severity: severity && AUDIT_SEVERITIES.indexOf(severity),
      words: searchable(text).split(/\s+/).filter(Boolean),
      reader: seesWholeTrail(rights) ? undefined : { actor: rights.name, families, scope: rights.scope },
    };
  }

  #instantOf(written: string, isEnd = false): number {
    const day = parseDay(written);
    if (day === undefined) return Date.parse(written);
    return instantAt(day + Number(isEnd), 0, this.#services.settings.zone ?? machineZone()) - Number(isEnd);
  }
}

/** Whatever the lists say. Otherwise an owner could hide from everybody what they do, and that they have hidden it. */
export function seesWholeTrail({ role }: Principal): boolean {
  return role === "admin";
}

function placeIn(cursor: string): TrailPlace {
  const [, at, number] = /^(\d{1,15})\.(\d{1,15})$/.exec(cursor) ?? [];
  if (number === undefined) throw badValue("query.after", 'it is not the "next" of a page');
  return { at: Number(at), number: Number(number) };
}
