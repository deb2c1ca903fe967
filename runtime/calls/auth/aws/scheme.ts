import { Refusal } from "../../../definitions/index.js";
import type { AwsAuth } from "../../../pipeline/index.js";
import { prefaced } from "../failure.js";
import { conceal, type Errand, type Scheme } from "../scheme.js";
import type { Fetch } from "../token-cache.js";
import { containerKeys } from "./container.js";
import { instanceKeys } from "./instance.js";
import { writtenKeys, type Keys } from "./keys.js";
import { signer } from "./sign.js";
import { assumeRole, assumeWebIdentity } from "./sts.js";

/** Runs share a cache but not an environment, and these decide whose keys a run gets. */
const IDENTITY_VARIABLES = [
  "AWS_ACCESS_KEY_ID",
  "AWS_SECRET_ACCESS_KEY",
  "AWS_SESSION_TOKEN",
  "AWS_WEB_IDENTITY_TOKEN_FILE",
  "AWS_ROLE_ARN",
  "AWS_ROLE_SESSION_NAME",
  "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI",
  "AWS_CONTAINER_CREDENTIALS_FULL_URI",
  "AWS_CONTAINER_AUTHORIZATION_TOKEN",
  "AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE",
  "AWS_EC2_METADATA_DISABLED",
  "AWS_EC2_METADATA_SERVICE_ENDPOINT",
  "AWS_ENDPOINT_URL_STS",
  "AWS_ENDPOINT_URL",
];

export const aws: Scheme<AwsAuth> = {
  secrets: ({ secretKey, sessionToken }) => [secretKey, sessionToken],
  async prove(auth, errand) {
    for (const setting of ["region", "service"] as const) {
      if (auth[setting] === "") throw new Refusal(`auth.${setting} is empty`);
      if (!/^[\w.-]+$/.test(auth[setting]))
        throw new Refusal(`"${auth[setting]}" is not the name of an AWS ${setting}`);
    }
    return { authorize: signer(auth, await keysFor(auth, errand), errand.context) };
  },
};

async function keysFor(auth: AwsAuth, errand: Errand): Promise<Keys> {
  const { role, region } = auth;
  const given = givenKeys(auth);
  if (role?.startsWith("arn:")) {
    const session = [role, region, auth.externalId, auth.sessionName, given];
    return cached(["role", ...session], errand, async (errand) =>
      assumeRole(role, auth, given ?? (await ambientKeys(region, errand)), errand),
    );
  }
  if (given) return given;
  if (role === undefined) return ambientKeys(region, errand);
  return cached(["instance", role], errand, (errand) =>
    prefaced(`cannot get credentials for the instance role ${role}`, () => instanceKeys(role, errand)),
  );
}

function givenKeys({ accessKey, secretKey, sessionToken }: AwsAuth): Keys | undefined {
  if (accessKey === undefined && secretKey === undefined && sessionToken === undefined) return undefined;
  const keys = { accessKeyId: accessKey, secretAccessKey: secretKey, sessionToken };
  return writtenKeys(keys, ["auth.accessKey", "auth.secretKey"]);
}

/** The first source that is set up decides. Passing over one that fails would make the job act as someone else. */
async function ambientKeys(region: string, errand: Errand): Promise<Keys> {
  const { env } = errand.context;
  const {
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
  } = env;
  if (accessKeyId || secretAccessKey) {
    conceal(errand.context, [secretAccessKey, sessionToken]);
    return writtenKeys({ accessKeyId, secretAccessKey, sessionToken }, ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"]);
  }
  const { AWS_WEB_IDENTITY_TOKEN_FILE: file, AWS_ROLE_ARN: role } = env;
  if (file) {
    if (!role) throw new Refusal("AWS_WEB_IDENTITY_TOKEN_FILE is set, but AWS_ROLE_ARN is not");
    return cached(["web identity", region], errand, (errand) => assumeWebIdentity(role, file, region, errand));
  }
  if (env.AWS_CONTAINER_CREDENTIALS_RELATIVE_URI || env.AWS_CONTAINER_CREDENTIALS_FULL_URI) {
    return cached(["container"], errand, containerKeys);
  }
  return cached(["instance"], errand, (errand) =>
    prefaced("found no AWS credentials in auth, the environment or an instance role", () =>
      instanceKeys(undefined, errand),
    ),
  );
}

function cached(source: readonly unknown[], errand: Errand, fetch: Fetch<Keys>): Promise<Keys> {
  const identity = IDENTITY_VARIABLES.map((name) => errand.context.env[name]);
  return errand.tokens.obtain(JSON.stringify(["aws", source, identity]), errand, fetch);
}
