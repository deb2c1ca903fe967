import * as z from "zod";
import type { Host } from "../../host/index.js";
import {
  QUEUE_ACTIONS,
  type QueueAction,
  pageOf,
  pageQuery,
  queueStatusSchema,
  queueSummarySchema,
  toPage,
} from "../../protocol/index.js";
import { type Route, route } from "../route.js";

const SUMMARIES: Record<QueueAction, string> = {
  start: "Starts a queue, also for the rest of a daily window that has stopped it",
  stop: "Stops a queue until it is started. Its runs wait, and those under way go on",
  open: "Opens a queue, also for the rest of a daily window that has closed it",
  close: "Closes a queue until it is opened. It takes no new run",
  reset: "Sets the historical counters of a queue to zero",
};

export function queueRoutes({ queues }: Host): Route[] {
  return [
    route({
      id: "listQueueStatus",
      method: "get",
      path: "/queue-status",
      summary: "Lists the queues by name, each with its state and its numbers of runs",
      role: "viewer",
      permission: "filtered",
      query: z.strictObject(pageQuery),
      reply: pageOf(queueSummarySchema),
      handle: async ({ query: { limit, after }, rights }) =>
        toPage(await queues.list({ after, limit: limit + 1 }, rights), limit, ({ name }) => name),
    }),
    route({
      id: "getQueueStatus",
      method: "get",
      path: "/queues/:name/status",
      summary: "Tells how a queue stands: its members, characteristics, counters and runs",
      role: "viewer",
      permission: { needs: "read", on: "queue" },
      reply: queueStatusSchema,
      handle: ({ param, rights }) => queues.status(param("name"), rights),
    }),
    ...QUEUE_ACTIONS.map((action) =>
      route({
        id: `${action}Queue`,
        method: "post",
        path: `/queues/:name/${action}`,
        summary: SUMMARIES[action],
        role: "operator",
        permission: { needs: "manage", on: "queue" },
        reply: queueSummarySchema,
        handle: ({ param, principal }) => queues.act(param("name"), action, principal.name),
      }),
    ),
  ];
}
