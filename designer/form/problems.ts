import type { Problem } from "../../runtime/definitions/index.js";
import type { Attribute } from "../../runtime/pipeline/index.js";
import type { Form } from "./compile.js";

/** The attribute that one of the host's problems is about: by its path in the request, else by the name that it quotes. */
export function attributeAtFault({ path, message }: Problem, { attributes }: Form): string | undefined {
  return [
    /^(?:with|values|connectionValues)\.([^.[]+)/.exec(path ?? "")?.[1],
    / is not an option of "([^"]+)"$/.exec(message)?.[1],
    /^"([^"]+)" /.exec(message)?.[1],
  ].find((name) => name !== undefined && attributes.has(name));
}

/** The engine calls an attribute by its name, which the users of a form never see. */
export function inUsersWords(problem: Problem, { name, label }: Attribute): Problem {
  const start = [`"${name}" (${label}) `, `"${name}" `].find((each) => problem.message.startsWith(each));
  const message = start ? `${label || name} ${problem.message.slice(start.length)}` : problem.message;
  return { ...problem, message: message.replace(` an option of "${name}"`, " one of the options") };
}
