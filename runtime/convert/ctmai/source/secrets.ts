// Secrets that an author typed in, and that the plug-in's file would hold. No warning quotes one.
import type { Fields } from "./fields.js";

const NAME =
  "(?:pass(?:word|wd|phrase)|secret|token|authorization|(?:api|access|secret|private|subscription|functions)[-_]?key)";
const SCHEME = "(?:basic|bearer|token)";

/** A value that is typed in: no placeholder, no variable of a shell or a scheduler, and no mere word of syntax. */
const LITERAL = String.raw`(?:${SCHEME} +)?(?!(?:${SCHEME}|true|false|null)(?![\w.-]))[^\s"'\\{[<$%&,;)}\x60]`;

const SECRET_NAME = new RegExp(`${NAME}$`, "i");

/** Such as `password=x`, `"token": "x"`, `<secret>x</secret>` and `https://user:x@host`. */
const NAMED_SECRET = new RegExp(
  String.raw`${NAME}(?:\\?["'] *: *\\?["']|=\\?["']?|: +|>(?=[^<\n]{1,999}</))${LITERAL}|://[^\s/:@]{1,200}:[^\s/@{$%]{1,200}@`,
  "i",
);

/** For a key whose whole value is a secret. Gives `text` back. */
export function reportSecret<Text extends string | undefined>(source: Fields, key: string, text: Text): Text {
  if (text && !text.includes("{{") && !/^(basic|bearer)$/i.test(text)) report(source, key, "holds");
  return text;
}

/** For the value of a header or an attribute, whose name tells whether it is a secret. */
export function reportNamedSecret(source: Fields, key: string, name: string, text: string): void {
  if (SECRET_NAME.test(name) || /^cookie$/i.test(name)) reportSecret(source, key, text);
}

/** For a script, a body or an address. */
export function reportSecretsIn(source: Fields, key: string, text: string): void {
  if (NAMED_SECRET.test(text)) report(source, key, "seems to hold");
}

function report(source: Fields, key: string, verb: string): void {
  source.warn(
    key,
    `"${key}" ${verb} a secret, which is copied into the plug-in's file`,
    "Move it to a password attribute of the connection.",
  );
}
