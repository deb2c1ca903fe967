// The Security Token Service, by its query API.
import type { AwsAuth } from "../../../pipeline/index.js";
import type { Authorize } from "../../http/index.js";
import { FORM, ask, httpUrl, tlsFor } from "../ask.js";
import { readCredentialFile } from "../credential-file.js";
import { Outage, failureOfStatus, prefaced } from "../failure.js";
import { describeStatus, textField, type Fields } from "../fields.js";
import { conceal, type Errand } from "../scheme.js";
import type { Lease } from "../token-cache.js";
import { temporaryKeys, type Keys } from "./keys.js";
import { signer } from "./sign.js";

const SESSION_NAME = "jobwright";
const ELEMENTS = ["AccessKeyId", "SecretAccessKey", "SessionToken", "Expiration", "Code", "Message"];

/** These come with status 400, and yet they pass. */
const PASSING_ERRORS = /^(Throttling|RequestLimitExceeded|IDPCommunicationError)/;

export function assumeRole(role: string, auth: AwsAuth, keys: Keys, errand: Errand): Promise<Lease<Keys>> {
  const { region, sessionName = SESSION_NAME, externalId } = auth;
  const action = { Action: "AssumeRole", RoleArn: role, RoleSessionName: sessionName };
  const parameters = externalId === undefined ? action : { ...action, ExternalId: externalId };
  const authorize = signer({ region, service: "sts" }, keys, errand.context);
  return prefaced(`cannot assume the role ${role}`, () => callSts(region, parameters, errand, authorize));
}

export function assumeWebIdentity(role: string, file: string, region: string, errand: Errand): Promise<Lease<Keys>> {
  const { context } = errand;
  return prefaced(`cannot assume the role ${role} with a web identity`, async () => {
    const token = await readCredentialFile("AWS_WEB_IDENTITY_TOKEN_FILE", file, context);
    conceal(context, [token]);
    const session = { RoleArn: role, RoleSessionName: context.env.AWS_ROLE_SESSION_NAME || SESSION_NAME };
    return callSts(region, { Action: "AssumeRoleWithWebIdentity", ...session, WebIdentityToken: token }, errand);
  });
}

async function callSts(
  region: string,
  parameters: Record<string, string>,
  errand: Errand,
  authorize?: Authorize,
): Promise<Lease<Keys>> {
  const { env } = errand.context;
  const regional = `https://sts.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`;
  const url = httpUrl(env.AWS_ENDPOINT_URL_STS || env.AWS_ENDPOINT_URL || regional, "the STS endpoint");
  const headers = Object.entries({ accept: "text/xml", "content-type": FORM });
  const text = new URLSearchParams({ ...parameters, Version: "2011-06-15" }).toString();
  const tls = tlsFor(url, errand, "cloud's");
  const answer = await ask({ method: "POST", url, headers, text, tls, authorize }, errand);

  const fields = await xmlFields(answer.text);
  if (answer.ok) return temporaryKeys(fields, errand.context);
  const code = textField(fields, "Code");
  const message = `STS answered ${describeStatus(answer.status, code, textField(fields, "Message"))}`;
  throw PASSING_ERRORS.test(code ?? "") ? new Outage(message) : failureOfStatus(answer.status, message);
}

/** What is not XML, such as a gateway's error page, has no fields. */
async function xmlFields(text: string): Promise<Fields> {
  const { DOMParser, onErrorStopParsing } = await import("@xmldom/xmldom");
  try {
    const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, "text/xml");
    const contentOf = (name: string): unknown => document.getElementsByTagName(name).item(0)?.textContent?.trim();
    return Object.fromEntries(ELEMENTS.map((name) => [name, contentOf(name)]));
  } catch {
    return {};
  }
}
