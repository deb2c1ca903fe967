import type { AuthDefinition } from "../../../definitions/index.js";
import { compact, unless } from "../../plugin/data.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { CONDITIONAL } from "../source/inert-keys.js";
import { reportSecret, reportSecretsIn } from "../source/secrets.js";
import { parsePairs, translateHeaders } from "./pairs.js";

const SWITCH: Vocabulary<boolean> = { known: { enabled: true, disabled: false } };

const TYPES: Vocabulary<"none" | keyof typeof TRANSLATORS> = {
  known: { none: "none", basic: "basic", aws: "aws", oauth2: "oauth2" },
  likely: { gcp: "google", google: "google" },
};

const AWS_METHODS: Vocabulary<"keys" | "role"> = { known: { accessKey: "keys", role: "role" } };

const GRANTS: Vocabulary<"client_credentials" | "password"> = {
  known: { clientCred: "client_credentials" },
  likely: { password: "password", pass: "password", userPass: "password", passwordCred: "password" },
};

const GOOGLE_TOKENS: Vocabulary<"access" | "identity"> = {
  known: { access: "access" },
  likely: { identity: "identity" },
};

const TRANSLATORS = { basic, aws, oauth2, google };

export function translateAuth(source: Fields): AuthDefinition | undefined {
  source.ignore(CONDITIONAL.auth);
  const type = source.word("authStatus", SWITCH) ? source.word("authenticationTypeName", TYPES) : undefined;
  if (type !== undefined && type !== "none") return compact(TRANSLATORS[type](source));
  source.ignore();
  return undefined;
}

function basic(source: Fields): AuthDefinition {
  return { type: "basic", ...loginOf(source), preemptive: unless(true, source.flag("isPreemptive")) };
}

/** These two keys name attributes, without braces. */
function loginOf(source: Fields): { user: string; password: string } {
  const [user = "", password = ""] = ["restUserName", "restPassword"].map((key) => {
    const name = source.setting(key);
    if (key === "restPassword" && name !== "" && !name.includes("{{") && !source.names.isDefined(name)) {
      // It may be the password itself, so neither the file nor a warning gets it.
      source.warn(key, `"${key}" names no attribute, so the password is empty`, "Name a password attribute there.");
      return "";
    }
    return source.template(key, name === "" || name.includes("{{") ? name : `{{${name}}}`);
  });
  return { user, password };
}

function aws(source: Fields): AuthDefinition {
  const credentials =
    source.word("awsAuth", AWS_METHODS) === "keys"
      ? { accessKey: secret(source, "awsaccesskey"), secretKey: secret(source, "awssecretkey") }
      : { role: optional(source, "awsiamrolename") };
  const service = unless("execute-api", optional(source, "awsservicename"));
  return { type: "aws", region: optional(source, "awsregion") ?? "", service, ...credentials };
}

function oauth2(auth: Fields): AuthDefinition {
  const source = auth.child("oauthAuthentication");
  source.ignore(CONDITIONAL.oauth);
  const switched = (key: string): string | undefined =>
    source.flag(`${key}Check`) ? optional(source, key) : undefined;
  const grant = unless("client_credentials", source.word("grantType", GRANTS));
  reportSecretsIn(source, "oauth2APIAuthorizationEndpoint", source.setting("oauth2APIAuthorizationEndpoint"));
  if (source.flag("oauthBodyCheck")) reportSecretsIn(source, "oauthBody", source.setting("oauthBody"));
  return {
    type: "oauth2",
    tokenUrl: optional(source, "oauth2APIAuthorizationEndpoint") ?? "",
    grant,
    clientId: switched("oauth2ClientId"),
    clientSecret: reportSecret(source, "oauth2ClientSecret", switched("oauth2ClientSecret")),
    ...(grant === "password" && {
      user: source.template("oauth2UserName"),
      password: secret(source, "oauth2UserPass"),
    }),
    basic: source.flag("basicAuth") ? loginOf(source) : undefined,
    contentType: unless("application/x-www-form-urlencoded", switched("oauthContentType")),
    fields: source.flag("oauthBodyCheck") ? Object.fromEntries(parsePairs(source, "oauthBody")) : undefined,
    headers: source.flag("oauthHeadersCheck")
      ? translateHeaders(source, "oauthHeadersPairs", "oauthHeaders")
      : undefined,
    keep: source.name("oauth2tokenParamName") || undefined,
  };
}

function google(source: Fields): AuthDefinition {
  const token = unless("access", source.word("gcpAuthMethod", GOOGLE_TOKENS));
  return {
    type: "google",
    key: reportSecret(source, "gcpServiceAccountKey", optional(source, "gcpServiceAccountKey")),
    token,
  };
}

function secret(source: Fields, key: string): string {
  return reportSecret(source, key, source.template(key));
}

function optional(source: Fields, key: string): string | undefined {
  return source.template(key, source.setting(key)) || undefined;
}
