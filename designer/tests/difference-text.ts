import { STEP_TITLES } from "../try/words.js";

const TITLES = new Map(
  Object.entries({
    request: "Request",
    command: "Command",
    body: "Body",
    json: "JSON body",
    status: "Job status",
    reason: "Reason",
    output: "Job output",
    elapsed: "Time taken",
    values: "Choices",
    refused: "Refusal",
  }),
);

/** Of a row that the test kit compared. The name of a header or a field stays as it is. */
export function rowTitle(label: string): string {
  const [, kind, name = ""] = /^(step|parameter|file) (.*)$/s.exec(label) ?? [];
  if (kind === "step") return `Step ${STEP_TITLES.get(name) ?? name}`;
  if (kind) return `${kind === "file" ? "File" : "Parameter"} ${name}`;
  return TITLES.get(label) ?? label.replace(/^\$\.(?=\w)/, "Body: ");
}

/** The words that `text` starts with as `other` does, those that differ, and those that both end with. */
export function splitAtDifference(text: string, other: string): [string, string, string] {
  const [own = [], others = []] = [text, other].map((each) => each.match(/[\p{L}\p{N}]+|./gsu) ?? []);
  const shortest = Math.min(own.length, others.length);
  let [start, end] = [0, 0];
  while (start < shortest && own[start] === others[start]) start++;
  while (start + end < shortest && own.at(-1 - end) === others.at(-1 - end)) end++;
  const part = (from: number, to?: number): string => own.slice(from, to).join("");
  return [part(0, start), part(start, own.length - end), part(own.length - end)];
}
