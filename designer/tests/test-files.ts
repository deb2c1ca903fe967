// The tests in a draft's files, and changes to them that leave the rest of a file as it is.
import { Refusal, isMap, isTestFile } from "../../runtime/definitions/index.js";
import { listOf, mapOf, textOf } from "../draft/data.js";
import { freeName } from "../draft/free-name.js";
import type { Sources } from "../names/index.js";
import { Verbatim, YamlText } from "../text/index.js";

export const FIRST_FILE = "plugin.test.yaml";
const NEW_FILE = "plugin: plugin.yaml\n";

export function testFilesOf(files: Sources["files"]): string[] {
  return Object.keys(files).filter(isTestFile).sort();
}

export function recordingFile(files: Sources["files"]): string {
  return testFilesOf(files).find((path) => !/\.json$/i.test(path)) ?? FIRST_FILE;
}

export function namesIn(file: string | YamlText = ""): string[] {
  const doc = typeof file === "string" ? YamlText.of(file) : file;
  return listOf(doc.get(["tests"])).map((test) => textOf(mapOf(test).name));
}

export function freeTestName(wanted: string, taken: readonly string[]): string {
  return freeName(
    wanted,
    (name) => taken.includes(name),
    (number) => `${wanted} (${number})`,
  );
}

/** `test` is the YAML of one test. Throws a Refusal if the file has no place for it. */
export function addTest(file: string | undefined, test: string, name: string): string {
  const doc = YamlText.of(file?.trim() ? file : NEW_FILE);
  const tests = doc.get(["tests"]) ?? [];
  if (!isMap(doc.data) || !Array.isArray(tests))
    throw new Refusal("the test file cannot be read. Mend it under Tests, and save this run then");
  const item = new Verbatim(YamlText.of(test).set(["name"], name).text);
  return (tests.length > 0 ? doc.insert(["tests"], tests.length, item) : doc.set(["tests"], [item])).text;
}

export function renameTest(doc: YamlText, index: number, name: string): string {
  return doc.set(["tests", index, "name"], name).text;
}

export function duplicateTest(doc: YamlText, index: number): string {
  const names = namesIn(doc);
  const copied = doc.insert(["tests"], index + 1, doc.copy(["tests", index]) ?? {});
  return renameTest(copied, index + 1, freeTestName(names[index] ?? "", names));
}

/** Undefined for the last one: a file without tests is an error. */
export function removeTest(doc: YamlText, index: number): string | undefined {
  return namesIn(doc).length > 1 ? doc.set(["tests", index], undefined).text : undefined;
}
