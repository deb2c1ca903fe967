import { Refusal } from "../../definitions/index.js";
import type { BearerAuth } from "../../pipeline/index.js";
import type { Authorize } from "../http/index.js";
import { withHeader, type Scheme } from "./scheme.js";

export const bearer: Scheme<BearerAuth> = {
  secrets: ({ token }) => [token],
  prove: ({ token }) => ({ authorize: asBearer(usableToken(token, "the bearer token")) }),
};

export function asBearer(token: string): Authorize {
  return (request) => withHeader(request, "authorization", `Bearer ${token}`);
}

/** `token`, if a header can carry it. */
export function usableToken(token: string, what: string): string {
  if (token.trim() === "") throw new Refusal(`${what} is empty`);
  if (/[\r\n]/.test(token)) throw new Refusal(`${what} holds a line break`);
  return token;
}
