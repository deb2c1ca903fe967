// Finds the plug-in in a YAML or JSON file. It may have errors: they are mended in the designer.
import { DEFAULT_LIMITS, Refusal, isMap, readDocuments } from "../../../runtime/definitions/index.js";
import { holdsOtherKinds } from "../../../runtime/documents/index.js";
import { mapOf, textOf } from "../../draft/data.js";
import type { Sources } from "../../names/index.js";
import { type Data, JsonText, YamlText } from "../../text/index.js";

/** A host adds these to what it gives out. */
const HOST_KEYS = ["files", "revision", "updatedAt", "updatedBy"];
const OWN_KEY = /(?:^|[{,])[ \t]*["']?(?:format|steps)["']?[ \t]*:/m;
const MOST_DOCUMENTS = 1000;

export interface Found extends Sources {
  readonly notes: readonly string[];
}

/** Throws a Refusal that says what the file is instead. */
export function pluginIn(text: string): Found {
  if (text.includes("\0")) throw new Refusal("this is not a text file");
  if (text.trim() === "") throw new Refusal("the file is empty");
  if (text.trimStart().startsWith("<"))
    throw new Refusal("this is XML, and no plug-in", {
      fix: "Import a WSDL together with its plug-in, or load it in a SOAP step.",
    });
  const parts = documentsIn(text).map((part) => YamlText.of(part));
  const [plugin, another] = parts.filter(isPlugin);
  if (another) throw new Refusal("the file holds several plug-ins", { fix: "Put each in a file of its own." });
  if (!plugin) throw whatElse(text, parts[0]?.data);
  // A connection can hold secrets, and these must not get into a draft.
  const notes = parts.length > 1 ? ["Only the plug-in is imported, and not the other documents in its file."] : [];
  if (!isMap(plugin.data)) return { text: plugin.text, files: {}, notes };

  const given = plugin.data.files ?? {};
  if (!isMap(given) || Object.values(given).some((content) => typeof (content ?? "") !== "string"))
    throw new Refusal('"files" must be a map from paths to text');
  const files = Object.fromEntries(Object.entries(given).map(([path, content]) => [path, textOf(content)]));
  const bare = HOST_KEYS.reduce(
    (doc, key) => (doc.get([key]) === undefined ? doc : doc.set([key], undefined)),
    asYaml(plugin),
  );
  return { text: bare.text, files, notes };
}

function documentsIn(text: string): string[] {
  const parts = text.split(/^(?:---|\.\.\.)(?:[ \t]+|$)\n?/m).filter((part) => /^[ \t]*[^\s#%]/m.test(part));
  if (parts.length > MOST_DOCUMENTS) throw new Refusal(`the file holds more than ${MOST_DOCUMENTS} documents`);
  return parts.length > 1 ? parts : [text];
}

function isPlugin({ data, text }: YamlText): boolean {
  if (data === undefined) return OWN_KEY.test(text) && !holdsOtherKinds(text, DEFAULT_LIMITS);
  if (!isMap(data) || "apiVersion" in data) return false;
  if (data.kind) return textOf(data.kind).toLowerCase() === "plugin";
  return "format" in data || "steps" in data;
}

function whatElse(text: string, data: Data | undefined): Refusal {
  const { openapi, swagger, tests, kind } = mapOf(data);
  if (openapi ?? swagger)
    return new Refusal("this describes an API, and is no plug-in", { fix: "Start a new plug-in from a pattern." });
  if (tests) return new Refusal("this is a test file", { fix: "Import it together with its plug-in." });
  if (Array.isArray(data))
    return new Refusal("this is a list, but a plug-in is a map", { fix: "Put the plug-in in a file of its own." });
  if (textOf(kind)) return new Refusal(`this document is of the kind "${textOf(kind).slice(0, 40)}", and no plug-in`);
  const [fault] = data === undefined ? readDocuments(text, { file: "", confidential: true }).source.problems : [];
  const place = fault?.line === undefined ? "" : `line ${fault.line}: `;
  if (fault) return new Refusal(`this cannot be read as a plug-in: ${place}${fault.message}`);
  return new Refusal('this is no plug-in: it has neither "format" nor "steps"');
}

/** JSON is YAML too, but nobody wants to edit it as such. */
function asYaml(doc: YamlText): YamlText {
  if (!doc.text.trimStart().startsWith("{")) return doc;
  const json = (key: string): JsonText => new JsonText(doc.jsonAt([key]) ?? "null");
  const keys = doc.keysAt([]).filter((key) => !HOST_KEYS.includes(key));
  return YamlText.of("").set([], Object.fromEntries(keys.map((key) => [key, json(key)])));
}
