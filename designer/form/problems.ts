import type { Problem } from "../../runtime/definitions/index.js";
import type { Form } from "./compile.js";

/** The attribute that one of the host's problems is about: by its path in the request, else by the name that it quotes. */
export function attributeAtFault({ path, message }: Problem, { attributes }: Form): string | undefined {
  return [
    /^(?:with|values|connectionValues)\.([^.[]+)/.exec(path ?? "")?.[1],
    / is not an option of "([^"]+)"$/.exec(message)?.[1],
    /^"([^"]+)" /.exec(message)?.[1],
  ].find((name) => name !== undefined && attributes.has(name));
}
