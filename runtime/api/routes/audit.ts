import * as z from "zod";
import { kindNamed } from "../../documents/index.js";
import { type Host, Rejection, seesWholeTrail } from "../../host/index.js";
import {
  AUDIT_FORMATS,
  type DocumentKind,
  KINDS,
  archiveRequestSchema,
  auditArchiveSchema,
  auditEntrySchema,
  auditExportSchema,
  auditQuerySchema,
  differenceQuerySchema,
  pageOf,
  revisionDifferenceSchema,
  verificationSchema,
  verifyRequestSchema,
} from "../../protocol/index.js";
import { send } from "../event-stream.js";
import type { Patience } from "../patience.js";
import { showAll } from "../reader.js";
import { type Route, route } from "../route.js";
import { capital } from "./documents.js";
import { PUBLIC_TYPES as families } from "./events.js";

export function auditRoutes({ audit, catalog }: Host, patience: Patience): Route[] {
  return [
    route({
      id: "listAuditEntries",
      method: "get",
      path: "/audit",
      summary: "Lists who did what, newest first. A page can be short and still have a `next`",
      role: "viewer",
      permission: "filtered",
      query: auditQuerySchema,
      reply: pageOf(auditEntrySchema),
      handle({ query, rights, response }) {
        if (seesWholeTrail(rights)) showAll(response);
        return audit.list(query, { rights, families });
      },
    }),
    route({
      id: "exportAuditEntries",
      method: "get",
      path: "/audit/export",
      summary: "Gives all entries that meet the filters, as CSV or as JSON lines",
      role: "viewer",
      permission: "filtered",
      query: auditExportSchema,
      produces: Object.fromEntries(Object.values(AUDIT_FORMATS).map((type) => [type, z.string()])),
      async handle({ query: { format, ...filter }, rights, request, response }) {
        const headers = {
          "content-type": `${AUDIT_FORMATS[format]}; charset=utf-8`,
          "content-disposition": `attachment; filename="jobwright-audit.${format}"`,
        };
        if (request.method === "HEAD") return void response.writeHead(200, headers).end();
        const signal = patience.signal(request, response);
        for await (const text of audit.export(filter, format, { rights, families })) {
          // A file that is cut short must not look whole.
          if (signal.aborted) return void response.destroy();
          if (!response.headersSent) response.writeHead(200, headers);
          await send(response, text);
        }
        response.end();
      },
    }),
    route({
      id: "verifyAuditTrail",
      method: "post",
      path: "/audit/verify",
      summary: "Checks the whole chain of the audit trail for tampering",
      role: "admin",
      permission: "host",
      body: verifyRequestSchema,
      reply: verificationSchema,
      handle: ({ body, principal, request, response }) =>
        unlessGivenUp(patience.signal(request, response), (signal) => audit.verify(body.expect, principal, signal)),
    }),
    route({
      id: "archiveAuditEntries",
      method: "post",
      path: "/audit/archive",
      summary: "Verifies the audit trail, and moves its oldest entries into a file in the host's data folder",
      role: "admin",
      permission: "host",
      body: archiveRequestSchema,
      reply: auditArchiveSchema,
      handle: ({ body, principal, request, response }) =>
        unlessGivenUp(patience.signal(request, response), (signal) => audit.archive(body.before, principal, signal)),
    }),
    ...(Object.keys(KINDS) as DocumentKind[]).map((kind) =>
      route({
        id: `compare${capital(kind)}Revisions`,
        method: "get",
        path: `/${KINDS[kind]}/:name/difference`,
        summary: `Compare two revisions of a ${kindNamed(kind)?.noun ?? kind}`,
        role: "viewer",
        permission: { needs: "read", on: kind },
        query: differenceQuerySchema,
        reply: revisionDifferenceSchema,
        handle({ param, query, rights }) {
          const key = { kind, name: param("name") };
          if (kind === "queue") rights.require("read-variables", key);
          return catalog.difference(key, query);
        },
      }),
    ),
  ];
}

function unlessGivenUp<T>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  return work(signal).catch((error: unknown) => {
    throw signal.aborted ? new Rejection("unavailable", "This was given up before its end.", 5) : error;
  });
}
