import * as z from "zod";
import type { Rights } from "../../host/index.js";
import { type HostEvent, type Page, eventSchema, pageOf, pageQuery, toPage } from "../../protocol/index.js";
import {
  type EventFilter,
  type EventRow,
  type Store,
  eventIdFurther,
  eventsAfter,
  lastEventId,
} from "../../store/index.js";
import { type Emit, streamEvents } from "../event-stream.js";
import { sendJson } from "../failure.js";
import { checked } from "../input.js";
import type { Patience } from "../patience.js";
import { type Route, route } from "../route.js";

const EVENTS_A_READ = 500;
const EVENTS_SIEVED = 5000;
/** Who has access, and from where they log in, is for administrators to know. */
export const PUBLIC_TYPES = [
  "run",
  "document",
  "host",
  "worker",
  "queue",
  "machine",
  "allocation",
  "trigger",
  "link",
  "event",
  "variable",
  "calendar",
  "sla",
  "alert",
  "incident",
  "delivery",
  "channel",
];

const eventId = z.coerce.number().int().min(0).optional();

export function eventRoutes(store: Store, patience: Patience): Route[] {
  return [
    route({
      id: "listEvents",
      method: "get",
      path: "/events",
      summary: "Lists what has happened, oldest first; or, as an event stream, follows it",
      role: "viewer",
      permission: "filtered",
      query: z.strictObject({
        after: eventId.describe("The id of an event. A stream starts at the present by default."),
        subject: z.string().optional(),
        limit: pageQuery.limit,
      }),
      headers: { "Last-Event-ID": "A stream goes on after that event." },
      produces: { "application/json": pageOf(eventSchema), "text/event-stream": z.string() },
      async handle({ principal, rights, query: { after, subject, limit }, request, response }) {
        const filter = { subject, families: principal.role === "admin" ? undefined : PUBLIC_TYPES };
        if (request.accepts(["application/json", "text/event-stream"]) !== "text/event-stream") {
          sendJson(response, 200, await pageOfEvents(store, after ?? 0, limit, { ...filter, scope: rights.scope }));
          return;
        }
        const from =
          checked(eventId, request.headers["last-event-id"], "Last-Event-ID") ??
          after ??
          (await store.read(lastEventId));
        await streamEvents(response, async (emit) => {
          // A reader that loses the stream before anything has happened still knows where to go on.
          await emit("start", { id: from }, from);
          await follow(store, from, filter, rights, emit, patience.signal(request, response));
        });
      },
    }),
  ];
}

/** For one from whom things are hidden, a page can be short or empty although more follow. */
async function pageOfEvents(store: Store, after: number, limit: number, filter: EventFilter): Promise<Page<HostEvent>> {
  const isSieved = filter.scope && filter.subject === undefined;
  const through = isSieved ? await store.read((db) => eventIdFurther(db, after, EVENTS_SIEVED)) : undefined;
  const rows = await store.read((db) => eventsAfter(db, after, limit + 1, { ...filter, through }));
  const { items, next } = toPage(rows.map(toEvent), limit, ({ id }) => String(id));
  return { items, next: next ?? through?.toString() ?? null };
}

async function follow(
  store: Store,
  from: number,
  filter: EventFilter,
  rights: Rights,
  emit: Emit,
  signal: AbortSignal,
): Promise<void> {
  let ring = (): void => undefined;
  const stopListening = store.onCommit(() => ring());
  signal.addEventListener("abort", () => ring(), { once: true });
  try {
    for (let after = from; !signal.aborted;) {
      const rung = new Promise<void>((resolve) => (ring = resolve));
      const rows = await store.read((db) => eventsAfter(db, after, EVENTS_A_READ, filter));
      after = rows.at(-1)?.id ?? after;
      for (const row of await (await rights.current()).readableEvents(rows)) await emit(row.type, toEvent(row), row.id);
      await (rows.length < EVENTS_A_READ ? rung : new Promise(setImmediate));
    }
  } finally {
    stopListening();
  }
}

function toEvent({ id, at, type, subject, actor, data }: EventRow): HostEvent {
  return { id, type, subject, actor, at: new Date(at).toISOString(), data: JSON.parse(data) as HostEvent["data"] };
}
