// Where chosen files go among a plug-in's own. A browser gives only their names, so the imports tell their folders.
import { Refusal, byteOrderMark, decodeFile, importsOf, withoutXmlComments } from "../../runtime/definitions/index.js";
import { baseName } from "../ui/files.js";

type Files = Readonly<Record<string, string>>;

export interface Chosen {
  readonly name: string;
  readonly text: string;
}

const DEEPEST = 8;

/** As the command line reads it. An editor that saves as Unicode leaves the old declaration, so that comes second. */
export function decodeXml(bytes: Uint8Array): string {
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(start)?.[1];
  if (declared === undefined || /^utf/i.test(declared) || byteOrderMark(bytes) || isUtf8(bytes)) {
    const text = decodeFile(bytes);
    if (text.includes("\0")) throw new Refusal("it is not a text file");
    return text;
  }
  try {
    const decoder = new TextDecoder(declared);
    return decodeFile(decoder.encoding === "windows-1252" ? bytes : decoder.decode(bytes));
  } catch {
    throw new Refusal(`its encoding ${declared} is not known`, { fix: "Save it as UTF-8." });
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** The files that `wsdl` needs, itself among them, and those of them that `read` does not have. */
export function follow(wsdl: string, read: (path: string) => string | undefined): { found: Files; missing: string[] } {
  const paths = new Set([resolve("", wsdl)]);
  const found = new Map<string, string>();
  for (const path of paths) {
    const text = path.split("/").length > 2 * DEEPEST ? undefined : read(path);
    if (text === undefined) continue;
    found.set(path, text);
    for (const location of importsOf(text)) paths.add(resolve(path, location));
  }
  return { found: Object.fromEntries(found), missing: [...paths].filter((path) => !found.has(path)) };
}

export function readerOf(files: Files): (path: string) => string | undefined {
  return (path) => (Object.hasOwn(files, path) ? files[path] : undefined);
}

/** The WSDL to use, with all the files that it needs. `current` is the call's WSDL so far. Throws a Refusal. */
export function place(chosen: readonly Chosen[], files: Files, current: string): { wsdl: string; found: Files } {
  const stored = readerOf(files);
  const read = (path: string): string | undefined =>
    chosen.find(({ name }) => name.toLowerCase() === baseName(path).toLowerCase())?.text ?? stored(path);
  const own = follow(current, stored);
  const needed = [...Object.keys(own.found), ...own.missing].map((path) => baseName(path).toLowerCase());
  const main = chosen.find(({ text }) => has(text, "definitions") && has(text, "service"));
  const isForCurrent = (main ? [main] : chosen).some(({ name }) =>
    (main ? needed.slice(0, 1) : needed).includes(name.toLowerCase()),
  );
  if (stored(resolve("", current)) !== undefined && isForCurrent) return { wsdl: current, ...follow(current, read) };

  const root = main ?? chosen.find(({ text }) => has(text, "definitions"));
  if (!root) throw new Refusal("no WSDL 1.1 is among these files", { fix: "Choose it together with what it imports." });
  // It goes into a folder if it imports from above itself, or if its files would replace those of another WSDL.
  for (let number = 1; ; number++) {
    const base = number === 1 ? "" : `wsdl-${number}/`;
    const tries = Array.from({ length: DEEPEST }, (_, depth) => `${base}${"wsdl/".repeat(depth)}${root.name}`);
    const pathsOf = (wsdl: string): string[] => {
      const { found, missing } = follow(wsdl, read);
      return [...Object.keys(found), ...missing];
    };
    const wsdl = tries.find((each) => pathsOf(each).every((path) => path.startsWith(base) && !path.startsWith("../")));
    if (wsdl === undefined) throw new Refusal(`${root.name} imports from too far above its own folder`);
    const { found } = follow(wsdl, read);
    if (Object.entries(found).every(([path, text]) => (stored(path) ?? text) === text)) return { wsdl, found };
  }
}

/** The files of `former` that nothing in the plug-in's `text` needs any more. */
export function leftBehind(former: string, files: Files, text: string): string[] {
  const stored = readerOf(files);
  // Which file a template means is known only when a job runs.
  if (/wsdl["']?\s*:.*\{\{/.test(text)) return [];
  const named = Object.keys(files).filter((path) => text.includes(path));
  const needed = new Set(named.flatMap((path) => Object.keys(follow(path, stored).found)));
  return Object.keys(follow(former, stored).found).filter((path) => !needed.has(path));
}

function has(xml: string, element: string): boolean {
  return new RegExp(String.raw`<([\w.-]+:)?${element}[\s>]`).test(withoutXmlComments(xml));
}

function resolve(from: string, location: string): string {
  const parts = from.split("/").slice(0, -1);
  for (const part of location.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}
