import { type Limits, Refusal, decodeFile, isMap, nestedTooDeeply } from "../../../definitions/index.js";
import { type Element, readJson } from "../../../rules/index.js";
import { isDeeperThan } from "../../plugin/data.js";
import { Fields } from "./fields.js";
import { Names } from "./names.js";

/** The root of an export's JSON. */
export function readExport(json: Uint8Array | string, { nesting }: Limits): Fields {
  const text = decodeFile(json);
  const root = parse(text);
  if (isDeeperThan(nesting, root)) throw new Refusal(nestedTooDeeply(nesting));
  if (!isMap(root) || !isMap(root.app) || !Array.isArray(root.app.executionTypes)) {
    throw new Refusal('the file holds JSON, but not a plug-in: it has no "app" with a list of "executionTypes"');
  }
  let exact: Element | undefined;
  // JSON.parse rounds long numbers, and a request's body must keep its digits.
  const textAt = (path: string): string => (exact ??= readJson(text)).select([path])[0]?.text ?? "";
  const fields = new Fields(root, "$", { names: new Names(root), textAt });
  if (typeof json !== "string" && isInCodePage(json)) {
    fields.warn(undefined, "the JSON is not UTF-8, and is read as Windows-1252", "Check the letters outside ASCII.");
  }
  return fields;
}

/** JSON in UTF-16 or UTF-32 holds zeros. */
function isInCodePage(bytes: Uint8Array): boolean {
  try {
    if (!bytes.includes(0)) new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return false;
  } catch {
    return true;
  }
}

/** The parser's own message can quote a password, so only its position is passed on. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*[{[]/.test(text)) throw new Refusal("what the file unpacks to is not JSON");
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    if (message.includes("end of JSON") || Number(position) >= text.trimEnd().length) {
      throw new Refusal("the file is cut off: its JSON ends early", { fix: "Export or copy the file again." });
    }
    throw new Refusal(`the file's JSON is not valid${position ? ` at character ${Number(position) + 1}` : ""}`);
  }
}
