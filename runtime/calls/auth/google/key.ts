// No message here quotes the key.
import { createPrivateKey } from "node:crypto";
import { Refusal } from "../../../definitions/index.js";
import type { CallContext } from "../../world.js";
import { httpUrl } from "../ask.js";
import { jsonFields, textField } from "../fields.js";
import { conceal } from "../scheme.js";

const TOKEN_URL = "https://oauth2.googleapis.com/token";

export type GoogleKey = { readonly tokenUrl: URL } & (
  | { readonly type: "service_account"; readonly email: string; readonly privateKey: string }
  | {
      readonly type: "authorized_user";
      readonly clientId: string;
      readonly clientSecret: string;
      readonly refreshToken: string;
      /** The project that a user's calls count against. */
      readonly quotaProject: string | undefined;
    }
);

export function readKey(text: string, context: CallContext): GoogleKey {
  const fields = jsonFields(text.trim());
  if (!fields) {
    throw new Refusal("the Google key is not a JSON object", { fix: "Give the whole text of the key's JSON file." });
  }
  const secrets = ["private_key", "client_secret", "refresh_token"].map((name) => textField(fields, name));
  conceal(context, secrets);
  const need = (name: string): string => {
    const value = textField(fields, name);
    if (value === undefined) throw new Refusal(`the Google key has no ${name}`);
    return value;
  };
  const tokenUrl = httpUrl(textField(fields, "token_uri") ?? TOKEN_URL, "the Google key's token_uri");
  const type = textField(fields, "type") ?? "service_account";
  switch (type) {
    case "service_account":
      return { type, tokenUrl, email: need("client_email"), privateKey: rsaKey(need("private_key")) };
    case "authorized_user":
      return {
        type,
        tokenUrl,
        clientId: need("client_id"),
        clientSecret: need("client_secret"),
        refreshToken: need("refresh_token"),
        quotaProject: textField(fields, "quota_project_id"),
      };
    default:
      throw new Refusal("the Google key's type is neither service_account nor authorized_user");
  }
}

function rsaKey(pem: string): string {
  try {
    if (createPrivateKey(pem).asymmetricKeyType === "rsa") return pem;
  } catch {
    // OpenSSL's own words, such as "DECODER routines::unsupported", help nobody.
  }
  throw new Refusal("the Google key's private_key is not an RSA key in PEM form", {
    fix: "Check that it is whole, and that its line breaks are written as \\n.",
  });
}
