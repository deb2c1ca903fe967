// The files that come with an imported plug-in. Every viewer can read them, so what may hold a secret is left out.
import { Refusal, byteOrderMark, decodeFile, isTestFile } from "../../../runtime/definitions/index.js";
import { faultInPath } from "../../../runtime/documents/index.js";
import { textOf } from "../../draft/data.js";
import type { Sources } from "../../names/index.js";
import { type Data, YamlText } from "../../text/index.js";
import { baseName } from "../../ui/files.js";
import type { Given } from "./unzip.js";

/** `origin` is the path of the plug-in's own file. */
export function sideFiles(
  plugin: Sources,
  origin: string,
  others: readonly Given[],
): { files: Sources["files"]; notes: string[] } {
  const folder = origin.slice(0, origin.lastIndexOf("/") + 1);
  const wsdls = wsdlsIn(YamlText.of(plugin.text).data);
  const files = new Map<string, string>();
  const notes: string[] = [];

  function take(path: string, read: () => string): void {
    try {
      const fault = faultInPath(path);
      if (fault) throw new Refusal(`its path ${fault}`);
      if (files.has(path)) throw new Refusal("there is another file of this name");
      files.set(path, isTestFile(path) ? repointed(read(), baseName(origin)) : read());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      notes.push(`${path} is left out: ${error.message}.`);
    }
  }
  for (const [path, text] of Object.entries(plugin.files)) take(path, () => text);
  for (const { path, bytes } of others) {
    const within = path.startsWith(folder) ? path.slice(folder.length) : baseName(path);
    // A dropped file has lost its folder, but the plug-in knows where it belongs.
    const place = wsdls.includes(within) ? within : (wsdls.find((each) => baseName(each) === within) ?? within);
    take(place, () => textOfSideFile(place, bytes, plugin.text));
  }
  for (const path of wsdls)
    if (!files.has(path))
      notes.push(`The plug-in reads ${path}, which did not come with it. Load it in the SOAP step.`);
  return { files: Object.fromEntries(files), notes };
}

/** Throws a Refusal for a file that does not belong beside a plug-in. */
export function textOfSideFile(path: string, bytes: Uint8Array, plugin: string): string {
  const text = decodeFile(asDeclared(bytes));
  if (text.includes("\0")) throw new Refusal("it is not a text file");
  if (isTestFile(path)) return text;
  if (/(^|\/)\./.test(path)) throw new Refusal("it is a hidden file");
  if (text.includes("PRIVATE KEY-----"))
    throw new Refusal("it holds a private key, which belongs in a secret attribute of the connection");
  if (/\.(ya?ml|json|ctmai)$/i.test(path) && !plugin.includes(baseName(path)))
    throw new Refusal("the plug-in does not name it, and a test file's name ends in .test.yaml");
  return text;
}

/** XML that is not Unicode names its encoding. */
function asDeclared(bytes: Uint8Array): Uint8Array | string {
  const start = String.fromCharCode(...bytes.subarray(0, 100));
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  if (declared === undefined || byteOrderMark(bytes) || !new TextDecoder().decode(bytes).includes("\uFFFD"))
    return bytes;
  try {
    return new TextDecoder(declared).decode(bytes);
  } catch {
    throw new Refusal(`its encoding ${declared} is not known`);
  }
}

/** A test file that names the imported file must now name plugin.yaml. */
function repointed(text: string, origin: string): string {
  const doc = YamlText.of(text);
  const named = textOf(doc.get(["plugin"]));
  if (baseName(named) !== origin) return text;
  return doc.set(["plugin"], `${named.slice(0, -origin.length)}plugin.yaml`).text;
}

/** The WSDL files that a plug-in names. */
function wsdlsIn(data: Data | undefined): string[] {
  if (typeof data !== "object" || data === null) return [];
  const paths = Object.entries(data).flatMap(([key, child]) =>
    key === "wsdl" && typeof child === "string" ? child.replace(/^\.\//, "") : wsdlsIn(child),
  );
  return [...new Set(paths)].filter((path) => !path.includes("{{") && !faultInPath(path));
}
