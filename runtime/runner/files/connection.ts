import { dirname, resolve } from "node:path";
import {
  type ConnectionValues,
  InvalidInput,
  type Limits,
  type Place,
  checkDocument,
  connectionSchema,
  connectionValues,
  hasErrors,
  readDocument,
  tidyProblems,
} from "../../definitions/index.js";
import type { Environment } from "../../calls/index.js";
import { type GivenValue, type Plugin, attributeFor } from "../../pipeline/index.js";
import { readBytes, readText } from "./read.js";

/** The values of a connection file: a `kind: connection` document, or just its map of values. */
export async function readConnection(
  file: string,
  plugin: Plugin,
  env: Environment,
  limits: Limits,
): Promise<GivenValue[]> {
  const content = await readBytes(file, limits.document);
  const { source, document } = readDocument(content, "connection", { file, limits, confidential: true });
  const given: GivenValue[] = [];
  if (document) {
    const { values = {}, place } = checkConnection(document, plugin);
    for (const [name, written] of Object.entries(values)) {
      const at = place.at(name);
      at.key.attempt(() => attributeFor({ name, group: "connection" }, plugin));
      // As in a plug-in, a key with nothing after it counts as not written.
      if (at.node.value === null) continue;
      const value = Array.isArray(written) ? written : await readIndirect(written, at, env, limits);
      if (value !== undefined) given.push({ name, value, group: "connection", place: at });
    }
  }
  if (hasErrors(source.problems)) throw new InvalidInput(tidyProblems(source.problems));
  return given;
}

function checkConnection(document: Place, plugin: Plugin): { values?: ConnectionValues; place: Place } {
  const isDocument = document
    .entries()
    .some(([key]) => (key === "values" || key === "kind") && plugin.attributes.get(key)?.group !== "connection");
  if (!isDocument) return { values: checkDocument(document, connectionValues), place: document };
  const connection = checkDocument(document, connectionSchema);
  if (connection?.plugin !== undefined && connection.plugin.toLowerCase() !== plugin.name.toLowerCase()) {
    document.at("plugin").error(`this connection is for "${connection.plugin}", but the plug-in is "${plugin.name}"`);
  }
  return { values: connection?.values, place: document.at("values") };
}

/** A value as written, or read from the variable or the file that it names. Problems go to `place`. */
export async function readIndirect(
  written: string | Exclude<ConnectionValues[string], string | string[]>,
  place: Place,
  env: Environment,
  limits: Limits,
): Promise<string | undefined> {
  if (typeof written === "string") return written;
  if (written.env !== undefined && written.file === undefined) {
    const value = Object.hasOwn(env, written.env) ? env[written.env] : undefined;
    // What does not look like a variable's name may be the secret itself, put in the wrong place.
    const variable = /^[A-Z_][A-Z\d_]*$/.test(written.env)
      ? `the environment variable ${written.env}`
      : "this environment variable";
    if (value === undefined) place.at("env").error(`${variable} is not set`);
    return value;
  }
  if (written.file === undefined || written.env !== undefined) {
    place.lacks('a value is text, or has either "env" or "file"');
    return undefined;
  }
  try {
    // An editor ends the file's one line, but that line end is no part of a password.
    return (await readText(resolve(dirname(place.source.file), written.file), limits.document)).replace(/\n$/, "");
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    place.at("file").error(error.problems[0]?.message ?? "the file cannot be read");
    return undefined;
  }
}
