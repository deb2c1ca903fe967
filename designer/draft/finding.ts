// The engine speaks of keys in a file. Where something is left out, a form points at the field and asks for it.
import type { Problem } from "../../runtime/definitions/index.js";
import { type Data, type Path, type YamlText, isFormatKey } from "../text/index.js";
import { mapOf } from "./data.js";
import { reworded } from "./form-words.js";
import { labelOf } from "./labels.js";

/** A problem, with the part of the plug-in that it is about. */
export interface Finding extends Problem {
  readonly at: Path;
  /** What a form says in place of the message and its fix. */
  readonly request?: string;
}

interface Gap {
  /** The key that is left out. Without one, the gap is the value itself. */
  readonly key?: string;
  readonly request?: string;
}

const FILL_IN = "fill this in";
const FIRST_STEP = "add a first step";

/** Each of the engine's ways to say that something is left out. The first that fits counts. */
const GAPS: readonly (readonly [RegExp, (named: string, written: Data | undefined) => Gap])[] = [
  [/^this request needs a "(url)"/, (key) => ({ key, request: `${FILL_IN}, or choose a preset that has a URL` })],
  [/^an envelope needs "(endpoint)"/, (key) => ({ key, request: `${FILL_IN}, or give a WSDL` })],
  [/^a web service call needs "(wsdl)"/, (key) => ({ key })],
  [/ needs "(\w+)"$/, (key) => ({ key })],
  [/^"(accessKey)" and "secretKey" go/, (key, auth) => ({ key: key in mapOf(auth) ? "secretKey" : key })],
  [/^a part has either/, () => ({ request: "give this part either a text or a file" })],
  [/^there is no call here$/, () => ({ request: "choose a kind of call" })],
  [/^this rule does nothing$/, () => ({ request: "add something for this rule to do" })],
  [/^(?:"|item \d).* (?:cannot be empty|has no value)$/, () => ({})],
];

/** For what is not typed into a box, by its path. */
const REQUESTS: readonly (readonly [RegExp, string])[] = [
  [/^steps$/, FIRST_STEP],
  [/^connectionTest\.steps$/, "add a step"],
  [/^(attributes|connection)\.[^.]+\.options$/, "add an option"],
  [/^attributes\.[^.]+\.load$/, "choose the call that loads the choices"],
  [/^dependencies\.\d+\.when$|\.(any|all)$/, "add a condition"],
  [/^dependencies\.\d+\.set$/, "add an attribute for this rule to change"],
  [/\.auth\.type$/, "choose one"],
];

export function findingOf(problem: Problem, doc: YamlText): Finding {
  const { line, column = 1, message } = problem;
  if (line === undefined || doc.data === undefined) return { ...problem, at: [] };
  const pointed = doc.pathAt({ line, column });
  for (const [pattern, gapOf] of GAPS) {
    const match = pattern.exec(message);
    if (!match) continue;
    const owner = isOfWholeMap(problem, pointed) ? pointed.slice(0, -1) : pointed;
    const { key, request } = gapOf(match[1] ?? "", doc.get(owner));
    const at = key === undefined ? owner : [...owner, key];
    // No form has a field for it.
    if (at[0] === "format") return { ...problem, at };
    return { ...problem, at, request: request ?? REQUESTS.find(([path]) => path.test(at.join(".")))?.[1] ?? FILL_IN };
  }
  return { ...problem, at: pointed };
}

/** A file or an item of a list is pointed at by its first character, which in a block is also that of its first key. */
function isOfWholeMap({ length }: Problem, pointed: Path): boolean {
  return length === 1 && typeof pointed.at(-1) === "string" && typeof pointed.at(-2) !== "string";
}

export function inFormWords(finding: Finding): Finding {
  const { at, request, message, fix, line } = finding;
  if (request !== undefined) return { ...finding, message: request, fix: undefined };
  // Held text has a form's words already, and no form has a field for the format.
  if (line === undefined || at.length === 0 || at[0] === "format") return finding;
  const label = isFormatKey(at) ? labelOf(at) : undefined;
  return { ...finding, message: reworded(message, String(at.at(-1)), label), fix: fix && reworded(fix) };
}

/** The engine refuses a plug-in without steps. But each one starts like that, so forms invite and do not scold. */
export function isInvitation({ request }: Finding): boolean {
  return request === FIRST_STEP;
}
