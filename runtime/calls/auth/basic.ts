import { Refusal } from "../../definitions/index.js";
import type { BasicAuth } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import type { CallContext } from "../world.js";
import { withHeader, type Proof, type Scheme } from "./scheme.js";

export const basic: Scheme<BasicAuth> = {
  secrets: ({ password }) => [password],
  prove({ user, password, preemptive }, { context }) {
    const value = basicAuthorization(user, password, context);
    const proof: Proof = { authorize: (request) => withHeader(request, "authorization", value) };
    return preemptive ? proof : { rejected: (reply) => (invitesBasic(reply) ? () => proof : undefined) };
  },
};

/** The value of an Authorization header, in UTF-8 (RFC 7617). */
export function basicAuthorization(user: string, password: string, context: CallContext): string {
  if (user.includes(":")) throw new Refusal("the user name holds a colon, which Basic authentication cannot carry");
  const encoded = Buffer.from(`${user}:${password}`).toString("base64");
  context.secrets.add(encoded);
  return `Basic ${encoded}`;
}

/** Many servers name no scheme at all. One that names only others is not given the password. */
function invitesBasic({ headers }: HttpReply): boolean {
  const challenges = (headers["www-authenticate"] ?? []).join(",").replace(/"(?:[^"\\]|\\.)*"/g, "");
  return challenges.trim() === "" || challenges.split(",").some((part) => /^basic(\s|$)/i.test(part.trim()));
}
