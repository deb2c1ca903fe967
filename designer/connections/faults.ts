// What stops a connection from being saved, and which field says so.
import type { Problem } from "../../runtime/definitions/index.js";
import { faultInName } from "../../runtime/documents/index.js";
import type { Form } from "../form/compile.js";
import { attributeAtFault } from "../form/problems.js";
import { isIndirect } from "../form/stored-connection.js";
import { type ConnectionDraft, type Reading, type Setting, settingOf } from "./connection-draft.js";

const SETTINGS: readonly Setting[] = ["name", "plugin", "description", "maxCalls"];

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
      ...faultAt(path, needAgain.includes(name) && "type it again, because another value changes"),
      ...faultAt(path, lacksSource && `name the ${value.from === "env" ? "variable" : "file"}`),
    ];
  });
}

/** Such as `name` or `values.token`. Undefined if no field shows the problem. */
export function fieldAtFault(problem: Problem, form: Form): string | undefined {
  const attribute = attributeAtFault(problem, form);
  return SETTINGS.find((key) => key === problem.path) ?? (attribute === undefined ? undefined : `values.${attribute}`);
}
