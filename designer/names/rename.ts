import { Refusal, isName, isTestFile, parseFlag } from "../../runtime/definitions/index.js";
import { RESERVED_NAMES } from "../../runtime/pipeline/index.js";
import { at, isOn, keysOf, listOf, textsOf } from "../draft/data.js";
import { type Path, YamlText } from "../text/index.js";
import { parametersOf } from "./parameters.js";
import { holdsName, holdsPreset, matches, renameInTemplate } from "./uses.js";

/** A plug-in's text, and the files beside it by their names. */
export interface Sources {
  readonly text: string;
  readonly files: Readonly<Record<string, string>>;
}

const TEST_KEYS = ["with.*", "connection.*", "tests.*.with.*", "tests.*.connection.*", "tests.*.expect.parameters.*"];
const ANOTHER = { fix: "Choose another." };

/** Renames an attribute or a runtime parameter with all its uses. A name that is taken or not allowed is a Refusal. */
export function renameName(sources: Sources, from: string, to: string): Sources {
  if (from === to) return sources;
  const plugin = YamlText.of(sources.text);
  const section = ["connection", "attributes"].find((key) => plugin.get([key, from]) !== undefined);
  const taken = [
    ...keysOf(plugin.get(["connection"])),
    ...keysOf(plugin.get(["attributes"])),
    ...parametersOf(plugin.data),
  ];
  if (!isName(to)) throw new Refusal("a name holds only letters, digits, _ and -, and no blanks");
  if (taken.includes(to)) throw new Refusal(`the name "${to}" is taken`, ANOTHER);
  if (section && RESERVED_NAMES.includes(to.toLowerCase())) throw new Refusal(`"${to}" is a reserved name`, ANOTHER);

  const { text } = (section ? withOwnVariable(plugin, section, from) : plugin).rewrite((written, path, role) =>
    written === from && holdsName(path, role) ? to : renameInTemplate(written, from, to),
  );
  const isInTest = (path: Path, role: string): boolean =>
    role === "key" ? TEST_KEYS.some((pattern) => matches(path, pattern)) : matches(path, "tests.*.load");
  const files = changeTests(sources, (tests) =>
    tests.rewrite((written, path, role) => (written === from && isInTest(path, role) ? to : written)),
  );
  return { ...sources, text, files };
}

/** `env: true` names the variable after the attribute, and scripts go on reading that name. */
function withOwnVariable(plugin: YamlText, section: string, name: string): YamlText {
  const path = [section, name, "env"];
  if (!isOn(plugin.get(path)) || !/^[A-Za-z_]\w*$/.test(name)) return plugin;
  if (parseFlag(name) === undefined) return plugin.set(path, name);
  throw new Refusal(`commands get this attribute as the variable ${name}, which "env" cannot name`, {
    fix: "Give it another variable first.",
  });
}

/** Empty text removes the name. One that another step has is a Refusal, since tests could not tell the two apart. */
export function renameStep(sources: Sources, index: number, to: string): Sources {
  const plugin = YamlText.of(sources.text);
  const names = listOf(plugin.get(["steps"])).map((step, place) => textsOf(at(step, "name"))[0] ?? `Step ${place + 1}`);
  const [from, shown] = [names[index], to || `Step ${index + 1}`];
  const others = ["pre", "post", ...names.toSpliced(index, 1)];
  if (shown !== from && others.includes(shown)) throw new Refusal(`another step is called "${shown}"`, ANOTHER);
  const { text } = to ? plugin.set(["steps", index, "name"], to) : plugin.clear(["steps", index, "name"]);
  if (from === undefined || others.includes(from)) return { ...sources, text };

  const files = changeTests(sources, (tests) =>
    tests.rewrite((written, path, role) => {
      if (role !== "key" || written !== from || !matches(path, "tests.*.expect.steps.*")) return written;
      const test = tests.get(path.slice(0, 2));
      return at(test, "load") || isOn(at(test, "connectionTest")) ? written : shown;
    }),
  );
  return { ...sources, text, files };
}

export function renamePreset(plugin: YamlText, from: string, to: string): YamlText {
  if (from !== to && plugin.get(["presets", to]) !== undefined)
    throw new Refusal(`there is already a preset "${to}"`, ANOTHER);
  return plugin.rewrite((written, path, role) =>
    written === from && (role === "key" ? matches(path, "presets.*") : holdsPreset(path)) ? to : written,
  );
}

/** A test file that cannot be read stays as it is. */
function changeTests({ files }: Sources, change: (tests: YamlText) => YamlText): Sources["files"] {
  const changed = Object.entries(files).flatMap(([name, text]) => {
    const tests = isTestFile(name) ? YamlText.of(text) : undefined;
    const result = tests?.data === undefined ? text : change(tests).text;
    return result === text ? [] : [[name, result] as const];
  });
  return changed.length > 0 ? { ...files, ...Object.fromEntries(changed) } : files;
}
