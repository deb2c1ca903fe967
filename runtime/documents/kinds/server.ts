import * as z from "zod";
import { type Place, field, indirectValue } from "../../definitions/index.js";
import { checkIndirect, dropOtherMaps, indirectReads } from "../indirect.js";
import type { Kind } from "../kind.js";
import { entriesOf } from "../tree.js";
import { checkNamed, header } from "./header.js";

const { flag, keys, optional, text } = field;

export const serverSchema = keys({
  ...header("server"),
  url: text.min(1).describe("Where the other Jobwright host is, such as https://jobs.example:8443."),
  token: optional(z.union([text, indirectValue]), "An API token of that host. The viewer role is enough."),
  tls: optional(
    keys({
      ca: optional(text.min(1), "A certificate authority to trust as well: PEM text, or a file on this host."),
      cert: optional(text.min(1), "This host's certificate: PEM text, or a PEM or PKCS#12 file."),
      key: optional(text.min(1), "The file that holds this host's private key."),
      passphrase: optional(indirectValue, "Where the passphrase of that key is."),
      serverName: optional(text.min(1), "The name that the server's certificate must bear."),
      verify: optional(flag, "False accepts any certificate. Default: true."),
    }),
    "Certificates.",
  ),
});
export type ServerDefinition = z.output<typeof serverSchema>;

export const serverKind: Kind<ServerDefinition> = {
  name: "server",
  noun: "server",
  schema: serverSchema,
  setter: { group: "account", secrets: ["token"], boundTo: ["url", "tls"] },
  adminOnly: true,

  read(place) {
    dropOtherMaps(place, entryOf(place, "token"));
    const definition = checkNamed(place, serverSchema);
    if (!definition) return undefined;
    checkUrl(definition.url, place.at("url"));
    for (const key of ["ca", "cert", "key"] as const) checkPem(key, definition.tls?.[key], place.at("tls", key));
    return definition;
  },

  check({ place }, world) {
    checkIndirect(secretsIn(place), world.offline);
    // By now a stored token has taken the place of one that was left out.
    if (!entriesOf(place.node).get("token")?.value && !world.offline)
      place.lacks('a server needs "token"', { fix: "On that host: jobwright token create NAME --role viewer" });
  },

  hostReads: (place) => indirectReads(secretsIn(place)),
};

function entryOf(place: Place, key: string): [string, Place][] {
  return place.entries().filter(([name]) => name === key);
}

function secretsIn(place: Place): [string, Place][] {
  return [...entryOf(place, "token"), ...entryOf(place, "tls").flatMap(([, tls]) => entryOf(tls, "passphrase"))];
}

/** No message repeats it, since it can hold a password. */
function checkUrl(written: string, place: Place): void {
  const url = /^https?:\/\/\S+$/i.test(written) && URL.canParse(written) ? new URL(written) : undefined;
  if (!url) place.error("this is not an http or https URL", { fix: "Write it as https://jobs.example:8443." });
  else if (url.username || url.password || /[?#]/.test(written))
    place.error("this URL can have no user, password, query or fragment", { fix: 'Put the token in "token".' });
  else if (url.protocol === "http:" && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname))
    place.warn("over http, the token crosses the network in clear", { fix: "Use https." });
}

function checkPem(key: string, value: string | undefined, place: Place): void {
  if (value === undefined) return;
  if (value.includes("PRIVATE KEY"))
    place.error("every viewer could read a private key here", { fix: "Put it in a file on the host, and name that." });
  else if (!/^(\/|[A-Za-z]:[\\/]|\\\\)/.test(value) && (key === "key" || !value.includes("-----BEGIN ")))
    place.error(`"${key}" must be ${key === "key" ? "" : "PEM text or "}the absolute path of a file on the host`);
}
