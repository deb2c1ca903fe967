// Serves the designer: one page for all its addresses, and the files that its build made.
import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { type Request, type Response, Router } from "express";
import { packageFolder } from "../runner/index.js";

const SECTIONS = [
  ..."setup monitor runs history slas alerts queues workers plan".split(" "),
  ..."documents plugins connections audit access".split(" "),
];

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // Monaco writes style elements of its own.
  "style-src 'self' 'unsafe-inline'",
  "connect-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

const PAGE_HEADERS = {
  "content-security-policy": `${POLICY}; require-trusted-types-for 'script'`,
  "cross-origin-opener-policy": "same-origin",
  "referrer-policy": "same-origin",
};

const ASSET_HEADERS = {
  // A worker is bound by the policy of its own script.
  "content-security-policy": POLICY,
  "cross-origin-resource-policy": "same-origin",
  // Each has a hash of its content in its name.
  "cache-control": "public, max-age=31536000, immutable",
};

export function designerPages(): Router {
  const folder = join(packageFolder(), "dist", "designer");
  const compressed = new Map<string, Buffer>();

  async function send(file: string, headers: object, request: Request, response: Response): Promise<boolean> {
    const zips = request.acceptsEncodings("gzip", "identity") === "gzip" && extname(file) !== ".woff2";
    let bytes = zips ? compressed.get(file) : undefined;
    if (!bytes) {
      bytes = await readFile(join(folder, file)).catch(() => undefined);
      if (!bytes) return false;
      if (zips) compressed.set(file, (bytes = await promisify(gzip)(bytes)));
    }
    if (zips) response.set("content-encoding", "gzip");
    response.set(headers).vary("accept-encoding").type(extname(file)).send(bytes);
    return true;
  }

  return Router()
    .get(/^\/(assets\/\w[\w.-]*)$/, async (request, response, next) => {
      if (!(await send(request.path, ASSET_HEADERS, request, response))) next();
    })
    .get(new RegExp(`^/(?:$|(?:${SECTIONS.join("|")})(?:/|$))`), async (request, response, next) => {
      // A program that left out the API's root is told so, and gets no page.
      const wantsPage = ["/", "/setup"].includes(request.path) || request.headers.accept?.includes("text/html");
      if (!wantsPage || !(await send("index.html", PAGE_HEADERS, request, response))) next();
    });
}
