import { expect } from "vitest";
import { tryEventSchema } from "../../../runtime/protocol/index.js";
import { ADMIN_TOKEN } from "../../support/host.js";
import { eventsOf } from "../../support/local-host.js";

export function postTry({ url }, { text, files, ...request }, signal) {
  return fetch(`${url}/api/v1/drafts/try`, {
    method: "POST",
    headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
    body: JSON.stringify({ draft: { text, files }, ...request }),
    signal,
  });
}

/** `until(fits)` reads on to the first event that fits, and `seen` has all so far. */
export async function follow(response) {
  expect(response.status, response.ok ? "" : await response.text()).toBe(200);
  const [stream, seen] = [eventsOf(response), []];
  async function until(fits) {
    for (let next = await stream.next(); !next.done; next = await stream.next()) {
      seen.push(tryEventSchema.parse(next.value.data));
      if (typeof fits === "string" ? seen.at(-1).type === fits : fits(seen.at(-1))) return seen.at(-1);
    }
    expect.unreachable(`The stream ended before ${fits}`);
  }
  return { seen, until, of: (type) => seen.filter((event) => event.type === type) };
}

/** A try, to its end and its recording. */
export async function tried(host, request) {
  const events = await follow(await postTry(host, request));
  const ending = await events.until("ended");
  return { ...events, ...ending, ...(request.record && (await events.until("recorded"))) };
}

export async function problemsOf(host, request) {
  const response = await postTry(host, request);
  const { problems } = await response.json();
  expect(response.status).toBe(400);
  return problems;
}
