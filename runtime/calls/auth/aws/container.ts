// The role of an ECS task or an EKS pod, from the agent that its environment names.
import { Refusal } from "../../../definitions/index.js";
import type { CallContext, Environment } from "../../world.js";
import { askMetadata, httpUrl } from "../ask.js";
import { usableToken } from "../bearer.js";
import { readCredentialFile } from "../credential-file.js";
import { failureOfStatus, prefaced } from "../failure.js";
import { describeStatus, jsonFields, textField } from "../fields.js";
import { conceal, withHeader, type Errand } from "../scheme.js";
import type { Lease } from "../token-cache.js";
import { temporaryKeys, type Keys } from "./keys.js";

const ECS_AGENT = "http://169.254.170.2";

/** Loopback, and the agents of ECS and EKS: the hosts that AWS allows without TLS. */
const LOCAL_HOST = /^(localhost|127(\.\d+){3}|\[::1\]|169\.254\.170\.(2|23)|\[fd00:ec2::23\])$/;

export function containerKeys(errand: Errand): Promise<Lease<Keys>> {
  const { context } = errand;
  return prefaced("cannot get the container's AWS credentials", async () => {
    const url = agentUrl(context.env);
    const token = await agentToken(context);
    const { ok, status, text } = await askMetadata(
      {
        method: "GET",
        url,
        headers: [],
        authorize: token === undefined ? undefined : (request) => withHeader(request, "authorization", token),
      },
      errand,
    );
    const fields = jsonFields(text) ?? {};
    if (ok) return temporaryKeys(fields, context);
    const objection = describeStatus(status, textField(fields, "code"), textField(fields, "message"));
    throw failureOfStatus(status, `its agent answered ${objection}`);
  });
}

function agentUrl(env: Environment): URL {
  const { AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: path, AWS_CONTAINER_CREDENTIALS_FULL_URI: whole = "" } = env;
  if (path) return new URL(`${ECS_AGENT}/${path.replace(/^\//, "")}`);
  const url = httpUrl(whole, "AWS_CONTAINER_CREDENTIALS_FULL_URI");
  if (url.protocol === "https:" || LOCAL_HOST.test(url.hostname)) return url;
  throw new Refusal(`AWS_CONTAINER_CREDENTIALS_FULL_URI must use https for the host ${url.hostname}`);
}

async function agentToken(context: CallContext): Promise<string | undefined> {
  const { AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE: file, AWS_CONTAINER_AUTHORIZATION_TOKEN: written } = context.env;
  const token = file ? await readCredentialFile("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", file, context) : written;
  conceal(context, [token]);
  return token ? usableToken(token, "its authorization token") : undefined;
}
