// Passwords and tokens that are typed into the plug-in, where every viewer can read them.
import { parseFlag } from "../../runtime/definitions/index.js";
import { mapOf, textOf } from "../draft/data.js";
import type { Data, Path } from "../text/index.js";

const SECRET_NAME =
  /(pass(word|wd|phrase)|secret|token|authorization|cookie|credentials?|(api|auth|secret|private|subscription|functions)[-_]?key)$/i;
/** The parts of a call in which a name tells what its value is. */
const NAMED = ["auth", "tls", "headers", "query", "form", "json", "args", "env"];
const ADDRESSES = ["url", "path", "tokenUrl", "endpoint", "wsdl"];
const IN_ADDRESS = /:\/\/[^\s/:@]*:([^\s/@]+)@|[?&]([\w-]+)=([^&#]*)/g;

export function literalSecretsIn(data: Data | undefined, path: Path = []): Path[] {
  if (typeof data === "string") return isSecret(path, data) ? [path] : [];
  if (Array.isArray(data)) return data.flatMap((item, index) => literalSecretsIn(item, [...path, index]));
  const map = mapOf(data);
  const isAttribute = path.length === 2 && (path[0] === "connection" || path[0] === "attributes");
  const isMasked = isAttribute && (map.type === "password" || parseFlag(textOf(map.secret)));
  return Object.entries(map).flatMap(([key, child]) => {
    if (isMasked && key === "default") return isLiteral(textOf(child)) ? [[...path, key]] : [];
    // A rule's keys are selectors and parameters.
    return key === "rules" && !path.includes("json") ? [] : literalSecretsIn(child, [...path, key]);
  });
}

function isSecret(path: Path, text: string): boolean {
  const [key = "", ...outer] = path.filter((each) => typeof each === "string").reverse();
  if (ADDRESSES.includes(key)) {
    return [...text.matchAll(IN_ADDRESS)].some(([, password, name = "", value = ""]) =>
      password === undefined ? SECRET_NAME.test(name) && isLiteral(value) : isLiteral(password),
    );
  }
  // These keys can also be the names of files.
  if (key === "key" && (outer[0] === "tls" || outer[0] === "auth")) return text.includes("PRIVATE KEY-----");
  return outer.some((each) => NAMED.includes(each)) && SECRET_NAME.test(key) && isLiteral(text);
}

/** It is no template, no expression and no mere word of syntax. */
function isLiteral(text: string): boolean {
  return !/\{\{|\$\{|^%%|^\s*(basic|bearer|token|true|false|null)?\s*$/i.test(text);
}
