import * as z from "zod";
import type { Host } from "../../host/index.js";
import {
  pageOf,
  pageQuery,
  toPage,
  workerDetailSchema,
  workerRemovalSchema,
  workerSchema,
} from "../../protocol/index.js";
import type { Patience } from "../patience.js";
import { type Route, route } from "../route.js";

/** The runs end whether or not the answer waits for them. */
const TIME_TO_END = 5000;

export function workerRoutes({ workers, lookout }: Host, patience: Patience): Route[] {
  return [
    route({
      id: "listWorkers",
      method: "get",
      path: "/workers",
      summary: "Lists the hosts and workers by name, also those that have left",
      role: "viewer",
      permission: "filtered",
      query: z.strictObject(pageQuery),
      reply: pageOf(workerSchema),
      handle: async ({ query: { limit, after }, rights }) =>
        toPage(await workers.list(rights, limit + 1, after), limit, ({ name }) => name),
    }),
    route({
      id: "getWorker",
      method: "get",
      path: "/workers/:name",
      summary: "Gives a host or a worker, with its unfinished runs",
      role: "viewer",
      permission: "filtered",
      reply: workerDetailSchema,
      handle: ({ param, rights }) => workers.get(param("name"), rights),
    }),
    route({
      id: "removeWorker",
      method: "delete",
      path: "/workers/:name",
      summary: "Gives up a worker that is not up. The runs that wait for its return end as interrupted",
      role: "admin",
      permission: "host",
      reply: workerRemovalSchema,
      async handle({ param, principal, response }) {
        const stranded = await workers.remove(param("name"), principal.name);
        const until = performance.now() + TIME_TO_END;
        for (const id of stranded) {
          const left = until - performance.now();
          if (left > 0) await lookout.ended(id, (stop) => patience.limit(response, left, stop)).catch(() => undefined);
        }
        return { interrupted: stranded.length };
      },
    }),
  ];
}
