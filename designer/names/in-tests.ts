// How a plug-in's test files follow a change of its names.
import { isTestFile } from "../../runtime/definitions/index.js";
import { at, isOn, keysOf, listOf } from "../draft/data.js";
import { type Data, type Path, YamlText } from "../text/index.js";
import { matches } from "./uses.js";

export type Files = Readonly<Record<string, string>>;
export type Section = "attributes" | "connection";

/** Where a test gives values to the attributes of each section. */
const GIVEN = { attributes: "with", connection: "connection" };

export function renameInTests(files: Files, plugin: Data | undefined, from: string, to: string): Files {
  return changeTests(files, (tests) => {
    const given = Object.values(GIVEN).flatMap((key) => valuesFor(tests, key, plugin, from));
    const isInTest = (written: string, path: Path, role: string): boolean => {
      if (role === "value") return written === from && matches(path, "tests.*.load");
      if (matches(path, "tests.*.expect.parameters.*")) return written === from;
      return given.some((each) => each.length === path.length && each.every((key, index) => key === path[index]));
    };
    return tests.rewrite((written, path, role) => (isInTest(written, path, role) ? to : written));
  });
}

/** The attribute `name` now belongs to `section`. */
export function moveInTests(files: Files, plugin: Data | undefined, name: string, section: Section): Files {
  const former = GIVEN[section === "connection" ? "attributes" : "connection"];
  return changeTests(files, (tests) =>
    valuesFor(tests, former, plugin, name).reduce(
      (moved, path) => moved.relocate(path, path.with(-2, GIVEN[section])),
      tests,
    ),
  );
}

/** Changes the value that tests give to the attribute `name`, where `isOld` holds for it. */
export function revalueInTests(
  files: Files,
  plugin: Data | undefined,
  name: string,
  isOld: (value: Data | undefined) => boolean,
  to: string,
): Files {
  return changeTests(files, (tests) =>
    Object.values(GIVEN)
      .flatMap((key) => valuesFor(tests, key, plugin, name))
      .filter((path) => isOld(tests.get(path)))
      .reduce((changed, path) => changed.set(path, to), tests),
  );
}

/** `list` is the part of the plug-in that has the step. A test names it in `steps`, and in the job's `reason`. */
export function renameStepInTests(files: Files, list: "steps" | "connectionTest", from: string, to: string): Files {
  return changeTests(files, (tests) =>
    tests.rewrite((written, path, role) => {
      const test = tests.get(path.slice(0, 2));
      if (at(test, "load") || isOn(at(test, "connectionTest")) !== (list === "connectionTest")) return written;
      if (role === "key") return written === from && matches(path, "tests.*.expect.steps.*") ? to : written;
      if (!matches(path.slice(0, 4), "tests.*.expect.reason")) return written;
      const spell = path.includes("matches") ? asPattern : String;
      const mention = new RegExp(`(?<=^|Step )"${asPattern(spell(from))}"`, "g");
      return written.replace(mention, () => `"${spell(to)}"`);
    }),
  );
}

function asPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** As the engine reads them: in any letter case that fits just one attribute, and of several in one map the last. */
function valuesFor(tests: YamlText, key: string, plugin: Data | undefined, name: string): Path[] {
  const isAlike = (other: string): boolean => other.toLowerCase() === name.toLowerCase();
  const alike = Object.keys(GIVEN).flatMap((section) => keysOf(at(plugin, section)).filter(isAlike));
  if (!alike.includes(name)) return [];
  const owners: Path[] = [[], ...listOf(tests.get(["tests"])).map((_, index) => ["tests", index])];
  return owners.flatMap((owner) => {
    const written = tests
      .keysAt([...owner, key])
      .findLast((each) => (alike.length > 1 ? each === name : isAlike(each)));
    return written === undefined ? [] : [[...owner, key, written]];
  });
}

/** A test file that cannot be read stays as it is. */
function changeTests(files: Files, change: (tests: YamlText) => YamlText): Files {
  const changed = Object.entries(files).flatMap(([name, text]) => {
    const tests = isTestFile(name) ? YamlText.of(text) : undefined;
    const result = tests?.data === undefined ? text : change(tests).text;
    return result === text ? [] : [[name, result] as const];
  });
  return changed.length > 0 ? { ...files, ...Object.fromEntries(changed) } : files;
}
