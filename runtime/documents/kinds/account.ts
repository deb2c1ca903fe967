import * as z from "zod";
import { type Place, field, indirectValue } from "../../definitions/index.js";
import { checkVariables, definitionOf, variablesField } from "../../scheduler/index.js";
import { checkIndirect, dropOtherMaps, indirectReads } from "../indirect.js";
import type { Kind } from "../kind.js";
import { checkNamed, header } from "./header.js";

const { keys, optional, text } = field;
const credential = z.union([text, indirectValue]);

export const accountSchema = keys({
  ...header("account"),
  runAs: optional(text.min(1), "The user of the host's machine that its jobs' commands run as."),
  user: optional(credential, "The name to log in with."),
  password: optional(credential, "A secret that goes with the user."),
  token: optional(credential, "A secret that stands alone, such as a bearer token or a signing key."),
  variables: optional(variablesField, "For its jobs. They come before the jobs' own."),
});
export type AccountDefinition = z.output<typeof accountSchema>;

const CREDENTIALS = ["user", "password", "token"];

export const accountKind: Kind<AccountDefinition> = {
  name: "account",
  noun: "account",
  schema: accountSchema,
  setter: { group: "account", secrets: ["password", "token"], boundTo: ["user"] },
  adminKey: "runAs",

  read(place) {
    dropOtherMaps(place, credentialsOf(place));
    const definition = checkNamed(place, accountSchema);
    if (definition?.runAs !== undefined && !/^[^\s\p{Cc}:]{1,256}$/u.test(definition.runAs))
      place.at("runAs").error("this cannot be the name of a user");
    checkVariables(definition?.variables, place.at("variables"));
    for (const [name, written] of Object.entries(definition?.variables ?? {})) {
      if (definitionOf(written).required)
        place.at("variables", name, "required").key.error(`"${name}" cannot be required: nothing overrides an account`);
    }
    return definition;
  },

  check: ({ place }, world) => checkIndirect(credentialsOf(place), world.offline),
  hostReads: (place) => indirectReads(credentialsOf(place)),
};

function credentialsOf(place: Place): [string, Place][] {
  return place.entries().filter(([key]) => CREDENTIALS.includes(key));
}
