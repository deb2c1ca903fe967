import type { Request, Response } from "express";
import * as z from "zod";
import { DURATION_HINT, parseDuration } from "../../definitions/index.js";
import { type Host, badValue, callbackKey, toCallback } from "../../host/index.js";
import {
  API_ROOT,
  type Run,
  callbackSchema,
  hasEnded,
  pageOf,
  pageQuery,
  runSchema,
  runSearchQuery,
  statusQuery,
  submissionSchema,
  toPage,
} from "../../protocol/index.js";
import { callbacksOf } from "../../store/index.js";
import { exactValues } from "../input.js";
import type { Patience } from "../patience.js";
import { type Route, route } from "../route.js";

const LONGEST_WAIT = 3_600_000;
const LONGEST_KEY = 255;
const KEY_HEADER = { "Idempotency-Key": "The same key gives the same run, for as long as that run is kept." };

const waitQuery = z.strictObject({
  wait: z
    .string()
    .transform((text) => (text === "0" ? 0 : parseDuration(text)))
    .pipe(z.number(`is no duration. ${DURATION_HINT}`).max(LONGEST_WAIT, "is longer than the limit of 1h"))
    .optional()
    .describe("Answer as soon as the run has ended, or after this time, such as `30s`. At most 1h."),
});

const listQuery = z.strictObject({
  job: z.string().optional(),
  folder: z.string().optional().describe("The runs of this folder as a whole."),
  folderRun: z.string().optional().describe("The runs that are directly part of the folder run with this id."),
  cycle: z.string().optional(),
  worker: z.string().optional().describe("It needs a job, a folder run, a date, a cycle, or only unfinished statuses."),
  queue: z.string().max(400).optional().describe("Those that were sent to this queue."),
  status: statusQuery,
  ...runSearchQuery,
  ...pageQuery,
});

export function runRoutes({ intake, lookout, monitor, services }: Host, patience: Patience): Route[] {
  const waitFor = (id: string, wait: number, response: Response): Promise<Run> =>
    lookout.ended(id, (stop) => patience.limit(response, wait, stop));
  return [
    route({
      id: "submitRun",
      method: "post",
      path: "/runs",
      summary: "Starts a run, and answers once it is on disk",
      role: "operator",
      permission: "checked",
      headers: KEY_HEADER,
      query: waitQuery,
      body: submissionSchema,
      status: 201,
      reply: runSchema,
      async handle({ principal, rights, query, body, bytes, request, response }) {
        const { run, replayed } = await intake.submit(
          { ...body, with: exactValues(body.with, bytes) },
          principal,
          keyOf(request),
        );
        response.setHeader("location", `${API_ROOT}/runs/${run.id}`);
        if (replayed) response.setHeader("idempotent-replayed", "true");
        // It was accepted, whatever happens to the wait.
        if (!query.wait || hasEnded(run)) return run;
        const later = await waitFor(run.id, query.wait, response).catch(() => run);
        return (await rights.current()).mayOnRun("read", run) ? later : run;
      },
    }),
    route({
      id: "runAgain",
      method: "post",
      path: "/runs/:id/again",
      summary: "Starts a new run with the date, values and variables that this one was given",
      role: "operator",
      permission: { needs: "trigger-with-parameters", on: "run" },
      headers: KEY_HEADER,
      status: 201,
      reply: runSchema,
      handle: async ({ param, principal, request }) =>
        (await intake.submit(await monitor.orderLike(param("id")), principal, keyOf(request))).run,
    }),
    route({
      id: "listRuns",
      method: "get",
      path: "/runs",
      summary: "Lists runs, newest first",
      role: "viewer",
      permission: "filtered",
      query: listQuery,
      reply: pageOf(runSchema),
      async handle({ query: { limit, ...filter }, rights }) {
        const runs = await lookout.list(filter, limit + 1, rights);
        return toPage(runs, limit, ({ id }) => id);
      },
    }),
    route({
      id: "getRun",
      method: "get",
      path: "/runs/:id",
      summary: "Gives a run",
      role: "viewer",
      permission: { needs: "read", on: "run" },
      query: waitQuery,
      reply: runSchema,
      handle: ({ param, query, response }) =>
        query.wait ? waitFor(param("id"), query.wait, response) : lookout.run(param("id")),
    }),
    route({
      id: "listCallbacks",
      method: "get",
      path: "/runs/:id/callbacks",
      summary: "Tells how the delivery of a run's callbacks stands",
      role: "viewer",
      permission: { needs: "read", on: "run" },
      reply: pageOf(callbackSchema),
      async handle({ param }) {
        const { id } = await lookout.row(param("id"));
        return { items: (await services.store.read((db) => callbacksOf(db, id))).map(toCallback), next: null };
      },
    }),
    route({
      id: "getCallbackKey",
      method: "get",
      path: "/callback-key",
      summary: "Gives the key that signs callbacks, unless a submission brings its own",
      role: "operator",
      permission: "host",
      reply: z.object({ key: z.string() }),
      handle: () => ({ key: callbackKey(services.vault) }),
    }),
  ];
}

function keyOf({ headers }: Request): string | undefined {
  const key = headers["idempotency-key"]?.toString();
  if (key === undefined || (key !== "" && key.length <= LONGEST_KEY)) return key;
  throw badValue("Idempotency-Key", `it must have from 1 to ${LONGEST_KEY} characters`);
}
