import type { Request, Response } from "express";
import * as z from "zod";
import { faultInName, kindNamed, takesFiles } from "../../documents/index.js";
import { type Catalog, type Precondition, Rejection, type Shown, badValue } from "../../host/index.js";
import {
  BUNDLE_TYPE,
  type DocumentKind,
  KINDS,
  appliedSchema,
  bundleSchema,
  pageOf,
  pageQuery,
  revisionSchema,
  storedDocumentSchema,
} from "../../protocol/index.js";
import { type Route, route } from "../route.js";

const [JSON_TYPE, YAML_TYPE] = ["application/json", "application/yaml"];
const yamlText = z.string().describe("YAML.");
const anyDocument = z.looseObject({}).describe("A document. `jobwright schema KIND` prints its keys.");
const ONE_DOCUMENT = { [JSON_TYPE]: storedDocumentSchema, [YAML_TYPE]: yamlText };
export const MANY_DOCUMENTS = {
  [YAML_TYPE]: yamlText,
  [JSON_TYPE]: z.union([anyDocument, z.array(anyDocument)]),
  [BUNDLE_TYPE]: bundleSchema,
};
export const IF_MATCH = { "If-Match": "The ETag that the document must still have." };
export const DRY_RUN = {
  dryRun: z.enum(["true", "false"]).optional().describe("Only check them, and show the difference."),
};
const DETACH = {
  detach: z.enum(["true", "false"]).optional().describe("Take it out of the jobs and folders that name it."),
};
const LAST_REVISION = 2 ** 31 - 2;

export function documentRoutes(catalog: Catalog): Route[] {
  const apply = route({
    id: "apply",
    method: "post",
    path: "/apply",
    summary: "Store documents, all or none",
    role: "author",
    permission: "checked",
    query: z.strictObject(DRY_RUN),
    accepts: MANY_DOCUMENTS,
    reply: appliedSchema,
    handle({ bytes, request, principal, query }) {
      if (request.headers["if-match"] !== undefined)
        throw badValue("If-Match", "it guards only the PUT or DELETE of one document");
      return catalog.apply({ bytes, isBundle: Boolean(request.is(BUNDLE_TYPE)) }, principal, {
        dryRun: query.dryRun === "true",
      });
    },
  });
  return [apply, ...Object.keys(KINDS).flatMap((kind) => routesOf(kind as DocumentKind, catalog))];
}

function routesOf(kind: DocumentKind, catalog: Catalog): Route[] {
  const { views } = catalog;
  const noun = kindNamed(kind)?.noun ?? kind;
  const all = `/${KINDS[kind]}`;
  const one = `${all}/:name`;
  const [Kind, Kinds] = [capital(kind), capital(KINDS[kind])];
  const hasFiles = takesFiles(kindNamed(kind));
  return [
    route({
      id: `list${Kinds}`,
      method: "get",
      path: all,
      summary: `List each ${noun}, by name`,
      role: "viewer",
      permission: "filtered",
      query: z.strictObject({
        ...pageQuery,
        folder: z.string().optional().describe("Only those in this folder or below."),
      }),
      produces: { [JSON_TYPE]: pageOf(storedDocumentSchema) },
      async handle({ query, rights, response }) {
        const { items, next } = await views.list(
          kind,
          {
            ...query,
            scope: rights.scope,
            folder: query.folder?.replace(/\/$/, ""),
          },
          rights,
        );
        send(
          response,
          200,
          JSON_TYPE,
          `{"items":[${items.map((item) => item.json()).join(",")}],"next":${JSON.stringify(next)}}`,
        );
      },
    }),
    route({
      id: `get${Kind}`,
      method: "get",
      path: one,
      summary: `Read a ${noun}`,
      role: "viewer",
      permission: { needs: "read", on: kind },
      produces: ONE_DOCUMENT,
      handle: async ({ param, rights, request, response }) =>
        show(request, response, await views.get({ kind, name: param("name") }, undefined, rights)),
    }),
    route({
      id: `put${Kind}`,
      method: "put",
      path: one,
      summary: `Store a ${noun}. The status is 201 if it is new`,
      role: "author",
      permission: "checked",
      headers: { ...IF_MATCH, "If-None-Match": "With `*`, it must not exist yet." },
      accepts: { [YAML_TYPE]: yamlText, [JSON_TYPE]: anyDocument, ...(hasFiles && { [BUNDLE_TYPE]: bundleSchema }) },
      produces: ONE_DOCUMENT,
      async handle({ param, bytes, principal, rights, request, response }) {
        const key = { kind, name: param("name") };
        const fault = faultInName(key.name);
        if (fault) throw badValue("name", fault);
        const input = { bytes, isBundle: hasFiles && Boolean(request.is(BUNDLE_TYPE)) };
        const only = { ...key, ...preconditionOf(request) };
        const [change] = (await catalog.apply(input, principal, { only })).changes;
        show(
          request,
          response,
          await views.get(key, change?.revision, rights),
          change?.action === "created" ? 201 : 200,
        );
      },
    }),
    route({
      id: `delete${Kind}`,
      method: "delete",
      path: one,
      summary: `Delete a ${noun} that is not in use. Its revisions stay`,
      role: "author",
      permission: { needs: "delete", on: kind },
      headers: IF_MATCH,
      query: kind === "schedule" ? z.strictObject(DETACH) : undefined,
      handle({ param, principal, query, request }) {
        const [key, precondition] = [{ kind, name: param("name") }, preconditionOf(request)];
        const isDetaching = kind === "schedule" && query.detach === "true";
        return catalog[isDetaching ? "detachAndRemove" : "remove"](key, principal, precondition);
      },
    }),
    route({
      id: `list${Kind}Revisions`,
      method: "get",
      path: `${one}/revisions`,
      summary: `List the revisions of a ${noun}, newest first`,
      role: "viewer",
      permission: { needs: "read", on: kind },
      query: z.strictObject({
        ...pageQuery,
        after: z.coerce.number().int().min(1).max(LAST_REVISION).optional().describe("The `next` of the page before."),
      }),
      reply: pageOf(revisionSchema),
      handle: ({ param, query }) => views.revisions({ kind, name: param("name") }, query.limit, query.after),
    }),
    route({
      id: `get${Kind}Revision`,
      method: "get",
      path: `${one}/revisions/:revision`,
      summary: `Read one revision of a ${noun}`,
      role: "viewer",
      permission: { needs: "read", on: kind },
      produces: ONE_DOCUMENT,
      async handle({ param, rights, request, response }) {
        if (!/^\d{1,9}$/.test(param("revision"))) throw new Rejection("missing", "A revision is named by its number.");
        show(request, response, await views.get({ kind, name: param("name") }, Number(param("revision")), rights));
      },
    }),
  ];
}

export function capital(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function preconditionOf({ headers }: Request): Precondition {
  // A proxy that compresses marks an ETag as weak, and people leave out its quotes.
  const numbersIn = (header: string | undefined): Precondition["match"] =>
    header === undefined || header === "*"
      ? header
      : header.split(",").map((tag) => Number(/^\s*(?:W\/)?"?(\d+)"?\s*$/.exec(tag)?.[1]));
  return { match: numbersIn(headers["if-match"]), noneMatch: numbersIn(headers["if-none-match"]) };
}

function show(request: Request, response: Response, shown: Shown, status = 200): void {
  response.setHeader("etag", `"${shown.revision}"`).vary("accept");
  if (request.accepts(JSON_TYPE, YAML_TYPE) === YAML_TYPE) send(response, status, YAML_TYPE, shown.yaml());
  else send(response, status, JSON_TYPE, shown.json());
}

function send(response: Response, status: number, type: string, text: string): void {
  response.writeHead(status, { "content-type": `${type}; charset=utf-8`, "content-length": Buffer.byteLength(text) });
  response.end(text);
}
