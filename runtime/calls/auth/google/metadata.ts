// The service account of a machine or container on Google Cloud.
import { Refusal } from "../../../definitions/index.js";
import { askMetadata, httpUrl } from "../ask.js";
import { usableToken } from "../bearer.js";
import { failureOfStatus, prefaced } from "../failure.js";
import { conceal, type Errand } from "../scheme.js";
import type { Lease } from "../token-cache.js";
import { readTokenReply } from "../token-reply.js";
import { accessLease, identityLease, type GoogleToken, type Wanted } from "./token.js";

const ACCOUNT = "/computeMetadata/v1/instance/service-accounts/default";

export function machineToken(wanted: Wanted, errand: Errand): Promise<Lease<GoogleToken>> {
  const { context } = errand;
  const preface = "found no Google credentials in auth.key, GOOGLE_APPLICATION_CREDENTIALS or the metadata server";
  return prefaced(preface, async () => {
    if (context.env.METADATA_SERVER_DETECTION?.trim().toLowerCase() === "none") {
      throw new Refusal("METADATA_SERVER_DETECTION switches the server off");
    }
    const host = context.env.GCE_METADATA_HOST || "169.254.169.254";
    const url = new URL(pathOf(wanted), httpUrl(host.includes("://") ? host : `http://${host}`, "GCE_METADATA_HOST"));
    const askedAt = context.now();
    const answer = await askMetadata({ method: "GET", url, headers: [["metadata-flavor", "Google"]] }, errand);
    if (!answer.ok) throw failureOfStatus(answer.status, `the server answered ${answer.status}`);
    if (wanted.token === "access") return accessLease(readTokenReply(answer, context), askedAt);
    const token = answer.text.trim();
    conceal(context, [token]);
    return identityLease(usableToken(token, "the server's identity token"), askedAt);
  });
}

function pathOf(wanted: Wanted): string {
  return wanted.token === "access"
    ? `${ACCOUNT}/token?${new URLSearchParams({ scopes: wanted.scopes.join(",") }).toString()}`
    : `${ACCOUNT}/identity?${new URLSearchParams({ audience: wanted.audience, format: "full" }).toString()}`;
}
