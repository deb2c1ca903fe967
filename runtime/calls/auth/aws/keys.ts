import { Refusal } from "../../../definitions/index.js";
import type { CallContext } from "../../world.js";
import { textField, type Fields } from "../fields.js";
import { conceal } from "../scheme.js";
import type { Lease } from "../token-cache.js";
import { ASSUMED_LIFETIME } from "../token-reply.js";

export interface Keys {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken: string | undefined;
}

/** Keys from the job or the environment. `names` are what the user knows the first two as. */
export function writtenKeys(
  { accessKeyId, secretAccessKey, sessionToken }: Partial<Keys>,
  names: readonly [access: string, secret: string],
): Keys {
  const usable = (key: string | undefined, name: string): string => {
    if (!key) throw new Refusal(`${name} is empty`, { fix: `Set both ${names.join(" and ")}, or neither.` });
    if (key !== key.trim()) throw new Refusal(`${name} begins or ends with a space or a line break`);
    return key;
  };
  return {
    accessKeyId: usable(accessKeyId, names[0]),
    secretAccessKey: usable(secretAccessKey, names[1]),
    sessionToken,
  };
}

/** Keys as STS, a container's agent or the instance metadata service words them. */
export function temporaryKeys(fields: Fields, context: CallContext): Lease<Keys> {
  const accessKeyId = textField(fields, "AccessKeyId");
  const secretAccessKey = textField(fields, "SecretAccessKey");
  const sessionToken = textField(fields, "SessionToken") ?? textField(fields, "Token");
  conceal(context, [secretAccessKey, sessionToken]);
  if (!accessKeyId || !secretAccessKey) throw new Refusal("the reply holds no keys");
  const expiresAt = Date.parse(textField(fields, "Expiration") ?? "") || context.now() + ASSUMED_LIFETIME;
  return { value: { accessKeyId, secretAccessKey, sessionToken }, expiresAt };
}
