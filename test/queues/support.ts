import { document, virtualHost } from "../support/virtual-host.js";

export const queue = (name, keys) => document("queue", name, keys);

/** A virtual host named "main". A queue without a worker runs on it. */
export async function queueHost(documents, settings) {
  const host = await virtualHost("2027-03-01T08:00Z", documents, { name: "main", ...settings });
  const pathOf = (name, rest) => `/queues/${encodeURIComponent(name)}/${rest}`;
  return {
    ...host,
    order: (action, name) => host.ok("POST", pathOf(name, action)),
    status: (name) => host.ok("GET", pathOf(name, "status")),
    reason: async ({ id }) => (await host.get(id)).reason,
    /** Each run as `job member start`. */
    seats: async (query) =>
      (await host.runs(query)).map(
        ({ job, plugin, member, startedAt }) => `${job ?? plugin} ${member} ${startedAt?.slice(11, 16)}`,
      ),
    told: (name) => eventsOfQueue(host.store, name),
  };
}

/** Without the operators' orders. */
export async function eventsOfQueue(store, name) {
  const events = await store.read((db) =>
    db.selectFrom("events").selectAll().where("subject", "=", `queue/${name}`).orderBy("id").execute(),
  );
  return events.filter(({ actor }) => actor === null).map(({ type }) => type.replace("queue.", ""));
}
