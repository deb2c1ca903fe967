import {
  type Applied,
  BUNDLE_TYPE,
  type Bundle,
  type Page,
  type Revision,
  type StoredDocument,
} from "../../runtime/protocol/index.js";
import type { Sources } from "../names/index.js";
import { type RequestOptions, hasStatus, request, requestJson, route } from "./request.js";

/** What problems call a plug-in's text. */
export const PLUGIN_FILE = "plugin.yaml";

/** One revision on the host. */
export interface Published extends Sources {
  readonly revision: number;
  readonly updatedAt: string;
  readonly updatedBy: string;
}

type Manner = Pick<RequestOptions, "signal" | "logsIn">;
const AS_YAML = { accept: "application/yaml" };

/** By default the current revision. Undefined if there is none. */
export async function fetchPublished(name: string, wanted?: number, manner?: Manner): Promise<Published | undefined> {
  const pathOf = (number?: number): string =>
    number === undefined ? route`/plugins/${name}` : route`/plugins/${name}/revisions/${number}`;
  try {
    const stored = await requestJson<StoredDocument>("GET", pathOf(wanted), manner);
    const yaml = await request("GET", pathOf(stored.revision), { ...manner, headers: AS_YAML });
    return publishedAs(stored, await yaml.text());
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}

/** The number of the current revision, without its files. Undefined if there is none. */
export async function fetchRevisionNumber(name: string, manner?: Manner): Promise<number | undefined> {
  try {
    const { headers } = await request("GET", route`/plugins/${name}`, { ...manner, headers: AS_YAML });
    return Number(/\d+/.exec(headers.get("etag") ?? "")?.[0]);
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}

/** Newest first. Those of a deleted plug-in are still there. */
export async function fetchRevisions(name: string, after?: string): Promise<Page<Revision>> {
  const from = after === undefined ? "" : route`&after=${after}`;
  try {
    return await requestJson("GET", route`/plugins/${name}/revisions?limit=50` + from);
  } catch (error) {
    if (hasStatus(error, 404)) return { items: [], next: null };
    throw error;
  }
}

/** The host's checks. It stores nothing. */
export function dryRun(sources: Sources, signal?: AbortSignal): Promise<Applied> {
  const headers = { "content-type": BUNDLE_TYPE };
  return requestJson("POST", "/apply?dryRun=true", { body: bundleOf(sources), headers, signal });
}

/** 412 unless the current revision is `over`. Without that, there must be none. */
export async function putPlugin(name: string, sources: Sources, over: number | undefined): Promise<Published> {
  const headers = { "content-type": BUNDLE_TYPE, ...(over === undefined ? { "if-none-match": "*" } : ifMatch(over)) };
  const stored = await requestJson<StoredDocument>("PUT", route`/plugins/${name}`, {
    body: bundleOf(sources),
    headers,
  });
  return publishedAs(stored, sources.text);
}

export async function deletePlugin(name: string, revision: number): Promise<void> {
  await request("DELETE", route`/plugins/${name}`, { headers: ifMatch(revision) });
}

function ifMatch(revision: number): Record<string, string> {
  return { "if-match": `"${revision}"` };
}

function bundleOf({ text, files }: Sources): Bundle {
  return { sources: [{ name: PLUGIN_FILE, text, files }] };
}

function publishedAs({ revision, updatedAt, updatedBy, files = {} }: StoredDocument, text: string): Published {
  return { text, files, revision, updatedAt, updatedBy };
}
