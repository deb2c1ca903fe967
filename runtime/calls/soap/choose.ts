// Which port and operation of a WSDL a call means.
import { listWords, suggest } from "../../definitions/index.js";
import type { SoapCall } from "../../pipeline/index.js";
import { KeyRefusal } from "./refusals.js";
import type { SoapVersion } from "./version.js";
import type { Operation, Port, Wsdl } from "./wsdl.js";

type Names = Pick<SoapCall, "service" | "port" | "operation">;

export interface Target {
  readonly port: Port;
  readonly operation: Operation;
}

/** Every operation, on every port, that fits the names given. */
export function candidates({ ports }: Wsdl, names: Names): Target[] {
  let targets = ports.flatMap((port) => port.operations.map((operation) => ({ port, operation })));
  if (targets.length === 0) throw new KeyRefusal(["wsdl"], "the WSDL describes no SOAP operation");
  let owner = "the WSDL";
  for (const key of ["service", "port", "operation"] as const) {
    const wanted = names[key];
    if (wanted === undefined) continue;
    const known = namesIn(targets, key);
    if (!known.includes(wanted)) {
      const what = key === "operation" ? key : `SOAP ${key}`;
      throw new KeyRefusal([key], `${owner} has no ${what} "${wanted}"`, {
        fix: suggest(wanted, known),
        culprit: wanted,
      });
    }
    targets = targets.filter((target) => nameAt(target, key) === wanted);
    owner = `the ${key} "${wanted}"`;
  }
  return targets;
}

/** The only sensible one of `targets`. Two services are never guessed between: one may be for tests, the other live. */
export function onlyTarget(targets: readonly Target[], version: SoapVersion = "1.1"): Target {
  refuseSeveral(targets, "operation");
  return preferredTarget(targets, version);
}

/** The first of `targets` that speaks `version`, else the first. They must be of one service. */
export function preferredTarget(targets: readonly Target[], version: SoapVersion): Target {
  refuseSeveral(targets, "service");
  return targets.reduce((best, next) => (best.port.version !== version && next.port.version === version ? next : best));
}

function refuseSeveral(targets: readonly Target[], key: keyof Names): void {
  const names = namesIn(targets, key);
  if (names.length < 2) return;
  const shown = names.length > 30 ? [...names.slice(0, 30), "another"] : names;
  throw new KeyRefusal(["wsdl"], `the call names no ${key}, and the WSDL has ${names.length} that fit`, {
    fix: `Set ${key} to ${listWords(shown, "or")}.`,
  });
}

function namesIn(targets: readonly Target[], key: keyof Names): string[] {
  return [...new Set(targets.map((target) => nameAt(target, key)))];
}

function nameAt({ port, operation }: Target, key: keyof Names): string {
  return { service: port.service, port: port.name, operation: operation.name }[key];
}
