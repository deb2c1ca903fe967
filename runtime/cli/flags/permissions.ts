import type { Command } from "commander";
import type { SetGroupOptions } from "../commands/group.js";
import type { HostOptions } from "../support/host-client.js";
import { repeatable } from "../support/flags.js";
import { command } from "./client-command.js";

const PLACE = "KIND/NAME, such as job/sales/export or folder/sales; / for the root";
const PLACE_OR_DEFAULT = `${PLACE}; default/KIND for the default policy`;
const WHO = "user:NAME, group:NAME, token:NAME, role:ROLE or everyone";
const GRANTS =
  "read, write, modify, delete, use, manage, trigger, trigger-with-parameters, take-ownership, change-permissions, read-variables or full-control";

const load = (): Promise<typeof import("../commands/permissions.js")> => import("../commands/permissions.js");

export function addPermissionCommands(jobwright: Command): void {
  addGroupCommands(jobwright.command("group").description("set, list and delete a host's groups"));
  const permissions = jobwright.command("permissions").description("show and change who may do what with a document");
  command(permissions, "list", "list the places that have an access list").action(async (options: HostOptions) => {
    process.exitCode = await (await load()).list(options);
  });
  for (const [name, verb, description, help] of [
    ["show", "show", "show the owner and the entries", PLACE_OR_DEFAULT],
    ["reset", "reset", "remove the list, so that the place only inherits", PLACE_OR_DEFAULT],
    ["take-ownership", "takeOwnership", "become the owner, who has full control", PLACE],
  ] as const) {
    command(permissions, name, description)
      .argument("<place>", help)
      .action(async (place: string, options: HostOptions) => {
        process.exitCode = await (await load())[verb](place, options);
      });
  }
  for (const effect of ["allow", "deny"] as const) {
    command(permissions, effect, `${effect} permissions to somebody`)
      .argument("<place>", PLACE_OR_DEFAULT)
      .argument("<who>", WHO)
      .argument("<permissions...>", GRANTS)
      .action(async (place: string, who: string, grants: string[], options: HostOptions) => {
        process.exitCode = await (await load()).add(effect, place, who, grants, options);
      });
  }
  command(permissions, "remove", "remove somebody's entries")
    .argument("<place>", PLACE_OR_DEFAULT)
    .argument("<who>", WHO)
    .action(async (place: string, who: string, options: HostOptions) => {
      process.exitCode = await (await load()).remove(place, who, options);
    });
  command(permissions, "inherit", "say whether the entries of the folders around it count too")
    .argument("<place>", PLACE_OR_DEFAULT)
    .argument("<setting>", "on or off")
    .action(async (place: string, setting: string, options: HostOptions) => {
      process.exitCode = await (await load()).inherit(place, setting, options);
    });
  command(permissions, "explain", "tell what somebody may do, and why")
    .argument("<place>", PLACE)
    .argument("[who]", "user:NAME or token:NAME (default: you)")
    .action(async (place: string, who: string | undefined, options: HostOptions) => {
      process.exitCode = await (await load()).explain(place, who, options);
    });
}

function addGroupCommands(group: Command): void {
  command(group, "set", "make a group, or change one")
    .argument("<name>", "the group's name")
    .option("--description <text>", "what it is for")
    .addOption(repeatable("--add <member>", "user:NAME or token:NAME"))
    .addOption(repeatable("--remove <member>", "user:NAME or token:NAME"))
    .addOption(repeatable("--claim <group>", 'the OpenID provider\'s groups whose members belong to it; "" for none'))
    .action(async (name: string, options: SetGroupOptions) => {
      process.exitCode = await (await import("../commands/group.js")).set(name, options);
    });
  command(group, "list", "list the groups").action(async (options: HostOptions) => {
    process.exitCode = await (await import("../commands/group.js")).list(options);
  });
  command(group, "delete", "delete a group that no list names", { json: false })
    .argument("<name>", "the group's name")
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await import("../commands/group.js")).remove(name, options);
    });
}
