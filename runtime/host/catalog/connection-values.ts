import { stat } from "node:fs/promises";
import { systemCause } from "../../calls/index.js";
import { type ConnectionValues, InvalidInput, type Problem, Refusal } from "../../definitions/index.js";
import type { GivenValue } from "../../pipeline/index.js";
import { readText } from "../../runner/index.js";
import type { HostSettings } from "../settings.js";

/** Throws InvalidInput with each `{env}` and `{file}` that cannot be read. */
export async function readValues(
  connection: string,
  values: ConnectionValues,
  settings: HostSettings,
): Promise<(GivenValue & { indirect: boolean })[]> {
  const given = [];
  const problems: Problem[] = [];
  for (const [name, written] of Object.entries(values)) {
    try {
      const indirect = typeof written !== "string" && !Array.isArray(written);
      given.push({
        name,
        group: "connection" as const,
        indirect,
        value: indirect ? await readIndirect(written, settings) : written,
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problems.push({
        severity: "error",
        path: "connection",
        message: `"${name}" of the connection "${connection}" has no value: ${error.message}`,
      });
    }
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  return given;
}

/** Throws a Refusal. */
export async function readIndirect(
  { env: variable, file = "" }: { env?: string; file?: string },
  { env, limits }: HostSettings,
): Promise<string> {
  if (variable !== undefined) {
    const value = Object.hasOwn(env, variable) ? env[variable] : undefined;
    if (value === undefined) throw new Refusal(`the environment variable ${variable} is not set on the host`);
    return value;
  }
  try {
    // A pipe could keep it waiting for ever.
    if (!(await stat(file)).isFile()) throw new Refusal("it is not a regular file");
    // An editor ends the file's one line, but that line end is no part of a password.
    return (await readText(file, limits.document)).replace(/\n$/, "");
  } catch (error) {
    const cause =
      error instanceof InvalidInput
        ? error.problems[0]?.message
        : error instanceof Refusal
          ? error.message
          : systemCause(error);
    throw new Refusal(`${file}: ${cause ?? "it cannot be read"}`);
  }
}
