import { networkTransport } from "../../runtime/calls/http/index.js";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { folder } from "./folder.js";

/** Secrets that are recognised only in their literal spelling. `known` holds them. */
export function secretSet(...secrets) {
  const known = new Set(secrets);
  return {
    known,
    add: (secret) => void known.add(secret),
    foundIn: (text) => [...known].some((secret) => secret !== "" && text.includes(secret)),
  };
}

/** What a run would lend to a call: the real network and clock, an empty environment and a scratch folder. */
export function callContext(overrides = {}) {
  const scratch = overrides.folder ?? folder();
  return {
    transport: networkTransport,
    now: Date.now,
    env: {},
    folder: scratch,
    pluginFolder: scratch,
    limits: DEFAULT_LIMITS,
    secrets: secretSet(),
    signal: new AbortController().signal,
    ...overrides,
  };
}

/** A GET of `url` that keeps the whole reply, unless `overrides` says otherwise. */
export function wireRequest(url, overrides = {}) {
  const timeout = overrides.timeout ?? 50_000;
  return { method: "GET", url, headers: [], use: "whole", timeout, deadline: Date.now() + timeout, ...overrides };
}
