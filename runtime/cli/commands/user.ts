import { ROLES, type User } from "../../protocol/index.js";
import { type HostOptions, badFlag, oneOf, withHost } from "../support/host-client.js";
import { readPassword } from "../support/input.js";
import { type Listing, localTime, printJson, printLine, printList } from "../support/table.js";

export interface SetUserOptions extends HostOptions {
  readonly role?: string;
  readonly keepPassword?: boolean;
}

const USERS: Listing<User> = {
  none: "No users.",
  columns: { name: ({ name }) => name, role: ({ role }) => role, created: ({ createdAt }) => localTime(createdAt) },
};

export function set(name: string, options: SetUserOptions): Promise<number> {
  const role = options.role === undefined ? undefined : oneOf("role", options.role, ROLES);
  if (options.keepPassword && role === undefined) throw badFlag("--keep-password leaves nothing to set without --role");
  return withHost(options, async (client) => {
    const password = options.keepPassword ? undefined : await readPassword(name);
    const user = await client.setUser(name, { role, password });
    if (options.json) return printJson(user);
    return printLine(`${user.name} has the ${user.role} role${password === undefined ? "" : ", and that password"}.`);
  });
}

export function list(options: HostOptions): Promise<number> {
  return withHost(options, (client) => printList(client.users(), USERS, options));
}

export function remove(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    await client.deleteUser(name);
    await printLine(`Deleted the user ${name}.`);
  });
}
