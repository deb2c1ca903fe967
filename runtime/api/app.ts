import express, { type Express, type RequestHandler } from "express";
import { type Host, Rejection, rightsOf } from "../host/index.js";
import { API_ROOT } from "../protocol/index.js";
import { Outage, readFact, writeFact } from "../store/index.js";
import { audited } from "./audited.js";
import { authenticator } from "./authenticate.js";
import { answerFailures, sendJson } from "./failure.js";
import { Guard } from "./guard.js";
import { withDescription } from "./openapi.js";
import { designerPages } from "./pages.js";
import { Patience } from "./patience.js";
import type { Route } from "./route.js";
import { routerFor } from "./router.js";
import { accessRoutes } from "./routes/access.js";
import { directoryRoutes } from "./routes/directory.js";
import { channelRoutes } from "./routes/channels.js";
import { allocationRoutes } from "./routes/allocation.js";
import { machineRoutes } from "./routes/machines.js";
import { auditRoutes } from "./routes/audit.js";
import { alertRoutes } from "./routes/alerts.js";
import { documentRoutes } from "./routes/documents.js";
import { draftRoutes } from "./routes/drafts.js";
import { eventRoutes } from "./routes/events.js";
import { forecastRoutes } from "./routes/forecast.js";
import { holidayRoutes } from "./routes/holidays.js";
import { hostRoutes } from "./routes/host.js";
import { lifecycleRoutes } from "./routes/lifecycle.js";
import { linkRoutes } from "./routes/links.js";
import { permissionRoutes } from "./routes/permissions.js";
import { monitorRoutes } from "./routes/monitor.js";
import { queueRoutes } from "./routes/queues.js";
import { runActionRoutes } from "./routes/run-actions.js";
import { runEditRoutes } from "./routes/run-edits.js";
import { runOutputRoutes } from "./routes/run-output.js";
import { runRoutes } from "./routes/runs.js";
import { schedulingRoutes } from "./routes/scheduling.js";
import { slaRoutes } from "./routes/slas.js";
import { shippedPluginRoutes } from "./routes/shipped-plugins.js";
import { signOnRoutes } from "./routes/sign-on.js";
import { trialRoutes } from "./routes/trials.js";
import { triggerRoutes } from "./routes/triggers.js";
import { variableRoutes } from "./routes/variables.js";
import { workerRoutes } from "./routes/workers.js";

export interface AppOptions {
  /** `/metrics` needs no token. */
  readonly openMetrics?: boolean;
  /** The addresses of proxies whose X-Forwarded headers are believed. */
  readonly trustProxy?: readonly string[];
}

export function appFor(
  host: Host,
  { openMetrics, trustProxy }: AppOptions,
): { app: Express; patience: Patience; routes: Route[] } {
  const { settings, store, log } = host.services;
  const authenticate = authenticator(host.access);
  const guard = new Guard(authenticate, store);
  const patience = new Patience(guard);
  const routes = withDescription([
    ...runRoutes(host, patience),
    ...runOutputRoutes(host, patience),
    ...runActionRoutes(host, authenticate),
    ...monitorRoutes(host),
    ...runEditRoutes(host),
    ...slaRoutes(host),
    ...queueRoutes(host),
    ...trialRoutes(host, patience),
    ...channelRoutes(host, patience),
    ...machineRoutes(host),
    ...shippedPluginRoutes(host.catalog),
    ...draftRoutes(host, patience),
    ...documentRoutes(host.catalog),
    ...lifecycleRoutes(host.catalog),
    ...directoryRoutes(host),
    ...holidayRoutes(host),
    ...schedulingRoutes(host),
    ...forecastRoutes(host, patience),
    ...variableRoutes(host),
    ...triggerRoutes(host),
    ...allocationRoutes(host),
    ...alertRoutes(host),
    ...linkRoutes(host, patience),
    ...accessRoutes(host.access),
    ...signOnRoutes(host.access, settings.publicUrl),
    ...permissionRoutes(host.access),
    ...eventRoutes(store, patience),
    ...auditRoutes(host, patience),
    ...workerRoutes(host, patience),
    ...hostRoutes(host),
  ]);
  const app = express()
    .disable("x-powered-by")
    .disable("etag")
    .set("trust proxy", trustProxy ?? false)
    .use(commonHeaders(host))
    .use([API_ROOT, "/metrics"], catchingUp(host))
    .use(API_ROOT, routerFor(routes, guard, settings.limits, audited(host, guard)))
    .get("/healthz", async (_, response) => {
      const status = await health(host);
      sendJson(response, status === "ok" ? 200 : 503, { status });
    })
    .get("/metrics", async (request, response) => {
      const rights = openMetrics ? undefined : await rightsOf(store, await authenticate(request));
      const text = await host.metrics.render(rights?.scope !== undefined);
      response.writeHead(200, { "content-type": host.metrics.contentType }).end(text);
    })
    .use(designerPages())
    .use(() => {
      throw new Rejection("missing", `There is no such page. The API is under ${API_ROOT}.`);
    })
    .use(answerFailures(log));
  return { app, patience, routes };
}

function commonHeaders(host: Host): RequestHandler {
  const { log, settings } = host.services;
  return (request, response, next) => {
    response.setHeader("x-content-type-options", "nosniff").setHeader("cache-control", "no-store");
    if (host.draining) response.setHeader("connection", "close");
    if (settings.logsRequests) {
      const [{ method, path }, began] = [request, performance.now()];
      response.once("close", () =>
        log.debug(
          { method, path, status: response.statusCode, ms: Math.round(performance.now() - began) },
          "A request",
        ),
      );
    }
    next();
  };
}

/** What was done through another host holds here too: a document that was applied, or a token that was revoked. */
function catchingUp({ services: { store } }: Host): RequestHandler {
  if (!store.cluster) return (_, __, next) => next();
  return async (_, __, next) => {
    // The first try can meet a connection that has died. If the database is out, what needs none is still answered.
    await store
      .catchUp()
      .catch(() => store.catchUp())
      .catch((error: unknown) => {
        if (!(error instanceof Outage)) throw error;
      });
    next();
  };
}

async function health({ draining, services: { store, clock } }: Host): Promise<string> {
  if (draining) return "stopping";
  try {
    // Only a write shows that an outage is over.
    await (store.outage
      ? store.write((tx) => writeFact(tx, "probe", String(clock.now())))
      : store.read((db) => readFact(db, "version")));
    return "ok";
  } catch {
    return store.outage?.full ? "disk full" : "database down";
  }
}
