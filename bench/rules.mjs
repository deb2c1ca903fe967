// Ten times the elements should take ten times as long. Anything quadratic would take a hundred.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { parsePlugin, runPlugin } from "../dist/library/index.js";
import { medians } from "./measure.mjs";

const [SMALL, LARGE] = [5000, 50_000];

const FORMATS = {
  JSON: {
    reply: (ids) => JSON.stringify({ jobs: ids.map((id) => ({ id, state: "done" })) }),
    rules: [
      { when: { "$.jobs[*].id": "{{last}}" }, keep: { state: "@.state" } },
      { when: { "$..state": "done" }, keep: { ids: { from: "@.id", all: true } } },
      { keep: { found: "$.jobs[?(@.id == {{last}})].id" } },
    ],
  },
  XML: {
    reply: (ids) =>
      `<jobs xmlns="urn:jobs">${ids.map((id) => `<job><id>${id}</id><state>done</state></job>`).join("")}</jobs>`,
    rules: [
      { when: { "/jobs/job/id": "{{last}}" }, keep: { state: "./state" } },
      { when: { "//state": "done" }, keep: { ids: { from: "./id", all: true } } },
      { keep: { found: "//job[id = '{{last}}']/id" } },
    ],
  },
};

export default async function* () {
  for (const [format, { reply, rules }] of Object.entries(FORMATS)) {
    const replies = new Map(
      [SMALL, LARGE].map((size) => [`/${size}`, reply(Array.from({ length: size }, (_, i) => i + 1))]),
    );
    const server = createServer((request, response) => response.end(replies.get(request.url)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const rest = { url: `http://127.0.0.1:${server.address().port}`, path: "/{{last}}" };
    const plugin = await parsePlugin(
      JSON.stringify({ format: 1, name: "big", attributes: { last: {} }, steps: [{ rest, rules, append: false }] }),
    );
    const job = (size) => async () => {
      const { parameters } = await runPlugin(plugin, { with: { last: size }, env: {} });
      assert.deepEqual(
        [parameters.state, parameters.found, JSON.parse(parameters.ids).length],
        ["done", `${size}`, size],
      );
    };
    await medians(2, job(SMALL));
    const [small, large] = await medians(5, job(SMALL), job(LARGE));
    server.close().closeAllConnections();
    yield {
      what: `three rules on ${format}, 50,000 elements against 5,000`,
      value: large / small,
      target: 15,
      unit: "×",
      detail: `${large.toFixed(0)} ms and ${small.toFixed(0)} ms`,
    };
  }
}
