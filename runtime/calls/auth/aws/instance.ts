// The role of an EC2 instance, from version 2 of its metadata service.
import { Refusal } from "../../../definitions/index.js";
import type { Pair } from "../../../pipeline/index.js";
import { askMetadata, httpUrl, type Answer } from "../ask.js";
import { usableToken } from "../bearer.js";
import { failureOfStatus } from "../failure.js";
import { jsonFields, textField } from "../fields.js";
import { conceal, type Errand } from "../scheme.js";
import type { Lease } from "../token-cache.js";
import { temporaryKeys, type Keys } from "./keys.js";

const ROLES = "/latest/meta-data/iam/security-credentials/";

/** With no `role`, it takes the one that the instance has. */
export async function instanceKeys(role: string | undefined, errand: Errand): Promise<Lease<Keys>> {
  const { context } = errand;
  const { env } = context;
  if (env.AWS_EC2_METADATA_DISABLED?.toLowerCase() === "true") {
    throw new Refusal("AWS_EC2_METADATA_DISABLED switches the metadata service off");
  }
  const host =
    env.AWS_EC2_METADATA_SERVICE_ENDPOINT_MODE?.toLowerCase() === "ipv6" ? "[fd00:ec2::254]" : "169.254.169.254";
  const base = httpUrl(env.AWS_EC2_METADATA_SERVICE_ENDPOINT || `http://${host}`, "AWS_EC2_METADATA_SERVICE_ENDPOINT");
  const request = (method: string, path: string, header: Pair): Promise<Answer> =>
    askMetadata({ method, url: new URL(path, base), headers: [header] }, errand);

  const session = textOf(await request("PUT", "/latest/api/token", ["x-aws-ec2-metadata-token-ttl-seconds", "60"]));
  conceal(context, [session]);
  const sessionHeader: Pair = ["x-aws-ec2-metadata-token", usableToken(session, "the metadata service's token")];
  const read = async (name: string, ifMissing: string): Promise<string> => {
    const answer = await request("GET", ROLES + encodeURIComponent(name), sessionHeader);
    if (answer.status === 404) throw new Refusal(ifMissing);
    return textOf(answer);
  };

  const name = role ?? (await read("", "this machine has no role"));
  const fields = jsonFields(await read(name, "this machine has no role of that name")) ?? {};
  const code = textField(fields, "Code") ?? "Success";
  if (code !== "Success") throw new Refusal(`the metadata service answered ${code}`);
  return temporaryKeys(fields, context);
}

function textOf({ ok, status, text }: Answer): string {
  if (!ok) throw failureOfStatus(status, `the metadata service answered ${status}`);
  return text.trim();
}
