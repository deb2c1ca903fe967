import { document } from "../support/virtual-host.js";

export const MONDAY = "2027-03-01T08:00Z";

export const command = (name, script, keys) => document("job", name, { command: script, ...keys });
export const values = (name, written) => document("variables", name, { values: written });

/** Starts a run of the job type `work`, and gives what it said. */
export const said = async (host, submission) => (await host.start(submission)).parameters.said;

export const setOnServer = (host, name, value) => host.ok("PUT", `/server-variables/${name}`, { value });

/** The text of an answer that must be a 400. */
export async function refusal(host, method, path, body) {
  const { status, text } = await host.call(method, path, body);
  return status === 400 ? text.replaceAll('\\"', "'") : `status ${status}`;
}

/** Each of a run's variables, as `name=value origin`. */
export async function variablesOf(host, { id }) {
  const { items } = await host.ok("GET", `/runs/${id}/variables`);
  return items.map(({ name, value, from }) => `${name}=${value} ${from.kind}`);
}
