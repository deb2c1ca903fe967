import { ROLES, type Token } from "../../protocol/index.js";
import { type HostOptions, note, oneOf, withHost } from "../support/host-client.js";
import { type Listing, localTime, printJson, printLine, printList } from "../support/table.js";

export interface CreateTokenOptions extends HostOptions {
  readonly role: string;
  readonly expiresIn?: string;
}

const TOKENS: Listing<Token> = {
  none: "No tokens.",
  columns: {
    name: ({ name }) => name,
    role: ({ role }) => role,
    expires: ({ expiresAt }) => (expiresAt === null ? "never" : localTime(expiresAt)),
    created: ({ createdAt }) => localTime(createdAt),
    by: ({ createdBy }) => createdBy,
  },
};

export function create(name: string, options: CreateTokenOptions): Promise<number> {
  const role = oneOf("role", options.role, ROLES);
  return withHost(options, async (client) => {
    const made = await client.createToken({ name, role, expiresIn: options.expiresIn });
    if (options.json) return printJson(made);
    note(`The token "${made.name}" has the ${made.role} role. It is shown only this once.`);
    return printLine(made.token);
  });
}

export function list(options: HostOptions): Promise<number> {
  return withHost(options, (client) => printList(client.tokens(), TOKENS, options));
}

export function revoke(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    await client.revokeToken(name);
    await printLine(`Revoked the token "${name}".`);
  });
}
