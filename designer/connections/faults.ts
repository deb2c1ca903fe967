// What stops a connection from being saved, and which field says so.
import type { Problem } from "../../runtime/definitions/index.js";
import { faultInName } from "../../runtime/documents/index.js";
import type { Form } from "../form/compile.js";
import { attributeAtFault } from "../form/problems.js";
import { attributeNamed, isIndirect } from "../form/stored-connection.js";
import { YamlText } from "../text/index.js";
import { type ConnectionDraft, type Reading, type Setting, settingOf } from "./connection-draft.js";

const SETTINGS: readonly Setting[] = ["name", "plugin", "description", "maxCalls"];

/** Unlike other faults, an edit of another field can end it. */
export const AGAIN = "type it again, because another value changes";

export function faultAt(path: string, message: string | false | undefined): Problem[] {
  return message ? [{ severity: "error", path, message }] : [];
}

export function faultsInSettings(draft: ConnectionDraft): Problem[] {
  const name = settingOf(draft, "name").trim();
  const isCount = /^(0*[1-9]\d{0,14})?$/.test(settingOf(draft, "maxCalls").trim());
  return [
    ...faultAt("name", name === "" ? "give the connection a name" : faultInName(name)),
    ...faultAt("plugin", settingOf(draft, "plugin") === "" && "choose a plug-in"),
    ...faultAt("maxCalls", !isCount && "this must be a whole number, 1 or more"),
  ];
}

export function faultsInValues({ fields, values, needAgain }: Reading): Problem[] {
  return fields.flatMap(({ attribute: { name }, state, problems }) => {
    const [path, value] = [`values.${name}`, values.get(name)];
    const lacksSource = state === "visible" && isIndirect(value) && value.source === "";
    return [
      ...problems.map((problem) => ({ ...problem, path })),
      ...faultAt(path, needAgain.includes(name) && AGAIN),
      ...faultAt(path, lacksSource && `name the ${value.from === "env" ? "variable" : "file"}`),
    ];
  });
}

/** Such as `name` or `values.token`. Undefined if no field shows the problem. `sent` is the document that was refused. */
export function fieldAtFault(problem: Problem, form: Form, sent?: object): string | undefined {
  const { line, column = 1 } = problem;
  const [key, name = ""] =
    sent && line !== undefined ? YamlText.of(JSON.stringify(sent)).pathAt({ line, column }) : [problem.path];
  const attribute =
    (key === "values" ? attributeNamed(String(name), form) : undefined) ?? attributeAtFault(problem, form);
  return attribute === undefined ? SETTINGS.find((each) => each === key) : `values.${attribute}`;
}
