import { onTestFinished } from "vitest";
import { serveApi } from "../../runtime/api/index.js";
import { openHost } from "../../runtime/host/index.js";
import { ADMIN_TOKEN, apiAt } from "./host.js";
import { testLog, testSettings } from "./store.js";

/** A whole host within this process, which starts faster than the command. `again` stops it and starts the next. */
export async function localHost(dialect = "sqlite", changes = {}) {
  return startOn(await testSettings(dialect, { adminToken: ADMIN_TOKEN, ...changes }));
}

async function startOn(settings) {
  const log = testLog();
  const host = await openHost(settings, log);
  const server = await serveApi(host, { address: "127.0.0.1", port: 0 });
  host.start(server.url);
  let stopped;
  const stop = () =>
    (stopped ??= host
      .stop(0)
      .then(() => server.close())
      .then(() => host.services.store.close()));
  onTestFinished(stop);
  const again = async (changes) => (await stop(), startOn({ ...settings, ...changes }));
  return { ...apiAt(server.url), host, settings, log, stop, again };
}

/** The server-sent events of a response, as `{ event, id, data }`. */
export async function* eventsOf(response) {
  let text = "";
  for await (const part of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (text + part).split("\n\n");
    text = blocks.pop();
    for (const block of blocks.filter((each) => !each.startsWith(":"))) {
      const fields = Object.fromEntries(block.split("\n").map((line) => line.split(/: (.*)/s, 2)));
      yield { ...fields, data: JSON.parse(fields.data) };
    }
  }
}

export function listenTo({ url }, path, headers) {
  const all = { authorization: `Bearer ${ADMIN_TOKEN}`, accept: "text/event-stream", ...headers };
  return fetch(`${url}/api/v1${path}`, { headers: all }).then(eventsOf);
}
