// Builds exports as the designer writes them, and imports them.
import { gzipSync } from "node:zlib";
import { parse } from "yaml";
import { importCtmai } from "../../runtime/convert/index.js";
import { simulate } from "../support/simulate.js";

export const cli = (txt, more) => ({ type: "CLI", cmdType: "Exec", txt, ...more });

export const rest = (restURLPath, more) => ({
  type: "REST",
  cmdType: "Exec",
  restEndpoint: "http://api.test",
  httpMethod: "GET",
  restURLPath,
  ...more,
});

export const verify = (call) => ({ ...call, cmdType: "MonitorCompletion" });
export const abort = (call) => ({ ...call, cmdType: "Kill" });

const op =
  (type) =>
  (...cmds) => ({ type, isEnabled: true, cmds });
export const [pre, step, post] = ["pre-execute", "execute", "post-execute"].map(op);

export const field = (name, more) => ({ group: "form", type: "textbox", name, label: name, ...more });
export const options = (labels) => Object.entries(labels).map(([value, name]) => ({ name, value }));

export const condition = (stepConditionParam, stepConditionOperator, stepConditionValue, option = "valueOfParam") => ({
  stepConditionOption: option,
  stepConditionParam,
  stepConditionOperator,
  stepConditionValue,
});
export const previous = (stepConditionValue) => ({ stepConditionOption: "previousSteps", stepConditionValue });

export const onLine = (onOption, onOptionVal, ...doSection) => ({ onOption, onOptionVal, doSection });

/** `test` is an operator and its value, such as `"eq done"`. */
export function onJson(elementPath, test, ...doSection) {
  const [operator, value = ""] = test.split(/ (.*)/);
  return { httpCode: "any", extractFrom: "BODY", responseContentType: "JSON", elementPath, operator, value, doSection };
}

export const act = (doOption, extHandleData) => ({ doOption, extHandleData });
export const keep = (keepParamName, more) => act("runtimeParam", { extractData: { keepParamName, ...more } });
export const extract = (keepParamName, cut, more) =>
  act("extract", { ...cut, extractData: { keepParamName, ...more } });

export function exported({ ops = [step(cli("true"))], params = [], app, type }) {
  return {
    app: { name: "LEDGER", ...app, executionTypes: [{ executionTypeName: "default", ops, params, ...type }] },
    WSDLS: {},
  };
}

export const pack = (json) => gzipSync(typeof json === "string" ? json : JSON.stringify(json)).toString("base64");

/** `plugin` has every scalar as text, as our reader does. `warnings` are messages without their JSON paths. */
export async function convert(parts) {
  const { yaml, warnings } = await importCtmai(pack(exported(parts)), { file: "ledger.ctmai" });
  return {
    yaml,
    plugin: parse(yaml, { schema: "failsafe" }),
    problems: warnings,
    warnings: warnings.map(({ message }) => message.replace(/ \(at \$.*\)$/, "")),
    run: (answer, settings) => simulate(yaml.replace(/^format: 1\nname: .*\n/, ""), answer, settings),
  };
}

/** A plug-in of one step, which is `step` in the result. */
export async function convertStep(...cmds) {
  const result = await convert({ ops: [step(...cmds)] });
  return { ...result, step: result.plugin.steps[0] };
}

/** The calls that a job makes, as the engine hands them out. */
export function callsOf({ run }, settings, reply) {
  const calls = new Map();
  run((line, count, call) => (calls.set(`${line} ${count}`, call), reply), settings);
  return [...calls.values()];
}
