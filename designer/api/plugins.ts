import type { StoredDocument } from "../../runtime/protocol/index.js";
import type { Sources } from "../names/index.js";
import { hasStatus, request, requestJson, route } from "./request.js";

/** One revision on the host. */
export interface Published extends Sources {
  readonly revision: number;
  readonly updatedAt: string;
  readonly updatedBy: string;
}

/** By default the current revision. Undefined if there is none. */
export async function fetchPublished(name: string, wanted?: number): Promise<Published | undefined> {
  const pathOf = (number?: number): string =>
    number === undefined ? route`/plugins/${name}` : route`/plugins/${name}/revisions/${number}`;
  try {
    const { revision, updatedAt, updatedBy, files = {} } = await requestJson<StoredDocument>("GET", pathOf(wanted));
    const yaml = await request("GET", pathOf(revision), { headers: { accept: "application/yaml" } });
    return { text: await yaml.text(), files, revision, updatedAt, updatedBy };
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}
