import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Makes `server` listen on a free loopback port until the test ends, and gives the port. */
export async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return server.address().port;
}

/**
 * An HTTP service that records its requests. `answer(request, count)` gives `{ status, headers, json | body }`, or
 * nothing if it uses `request.response` itself. `count` is how often this method and URL has come.
 */
export async function service(answer) {
  const requests = [];
  const count = (line) => requests.filter((request) => request.line === line).length;
  const server = createServer(async (incoming, response) => {
    const bytes = await buffer(incoming).catch(() => undefined);
    if (!bytes) return;
    const { method, url, headers } = incoming;
    const request = { method, url, headers, bytes, body: bytes.toString(), line: `${method} ${url}`, response };
    requests.push(request);
    const reply = await answer(request, count(request.line));
    if (!reply) return;
    const type = reply.json === undefined ? {} : { "content-type": "application/json" };
    response.writeHead(reply.status ?? 200, { ...type, ...reply.headers });
    response.end(reply.json === undefined ? reply.body : JSON.stringify(reply.json));
  });
  return { url: `http://127.0.0.1:${await listen(server)}`, requests, count };
}
