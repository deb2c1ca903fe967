import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * A TCP relay before a host, for network faults. `onReply(link)` is asked for each piece of an answer. `link.request` is
 * the first line of the request, `link.chunk` the piece, and `link.cut()` drops the connection. Only `true` lets the
 * piece pass, and a promise holds the answer back.
 */
export async function relay(url, onReply = () => true) {
  const requests = [];
  const sockets = new Set();
  const server = createServer((near) => {
    const far = connect(Number(new URL(url).port), "127.0.0.1");
    const cut = (passing = "") => void (far.destroy(), near.end(passing));
    let request;
    near.on("data", (chunk) => {
      const line = /^[A-Z]+ \/\S*/.exec(chunk.toString())?.[0];
      if (line) requests.push((request = line.replace("/api/v1", "")));
      far.write(chunk);
    });
    sockets.add(near.on("error", () => cut()).on("close", () => far.destroy()));
    const pump = async () => {
      for await (const chunk of far) if (await onReply({ request, chunk, cut })) near.write(chunk);
    };
    void pump()
      .catch(() => undefined)
      .finally(() => near.end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(close);
  return { url: `http://127.0.0.1:${port}`, requests, close, reopen: () => server.listen(port, "127.0.0.1") };
}
