// Takes the names of hidden documents out of the host's own sentences, such as a folder run's reason. They are written
// once for all readers, so it happens as they leave. A sentence that names a document as `the KIND "NAME"` is covered.
import type { Problem } from "../../definitions/index.js";
import { DOCUMENT_KINDS } from "../../documents/index.js";
import type { Rights } from "./rights.js";

const KIND_OF_NOUN = new Map(DOCUMENT_KINDS.flatMap(({ name, noun }) => [noun, name].map((word) => [word, name])));
const NAME = String.raw`"(.{1,400}?)"(?![^\s,.:;)'])`;
const MENTION = new RegExp(`\\b([Tt])he (?:stored )?(${[...KIND_OF_NOUN.keys()].join("|")}) ${NAME}`, "g");
/** How a folder run tells of its members, and a set of variables of its neighbour. */
const MEMBER = /(?<=^|[,:.]\s|\n| and )"([^"]{1,400})"(?= (?:failed|was (?:aborted|interrupted|skipped))\b)/g;
const NEIGHBOUR = new RegExp(`(?<=is already set for .{1,420}, by )${NAME}`, "g");
const STORED = /^(?:this apply would break )?the stored /;
const PROSE = /^(reasons?|lateReason|waitingFor|obstacle|stale|leftOut|message|summary|subject|cause|detail|fix)$/;

export function veilText(text: string, rights: Rights): string {
  if (!text.includes('"')) return text;
  const shows = (kind: string, name: string): boolean => rights.may("read", { kind, name });
  return text
    .replace(MENTION, (all, first: string, noun: string, name: string) =>
      shows(KIND_OF_NOUN.get(noun) ?? "", name) ? all : `${first === "T" ? "A" : "a"} hidden ${noun}`,
    )
    .replace(MEMBER, (all, name: string) => (shows("job", name) && shows("folder", name) ? all : "a hidden run"))
    .replace(NEIGHBOUR, (all, name: string) => (shows("variables", name) ? all : "a hidden set of variables"));
}

/** Of all that is wrong with hidden documents, only that there is something. */
export function veilProblems(problems: readonly Problem[], rights: Rights): Problem[] {
  const isOfHidden = ({ file = "", message }: Problem): boolean => {
    const [, kind = "", name = ""] = /^([^/]+)\/(.*)$/s.exec(file) ?? [];
    return STORED.test(message) && kind !== "" && !rights.may("read", { kind, name });
  };
  const shown = problems
    .filter((problem) => !isOfHidden(problem))
    .map(({ message, fix, ...problem }) => ({
      ...problem,
      message: veilText(message, rights),
      fix: fix && veilText(fix, rights),
    }));
  if (!problems.some((problem) => problem.severity === "error" && isOfHidden(problem))) return shown;
  const message = "this apply would break a stored document that is hidden from you";
  return [...shown, { severity: "error", message, fix: "Ask an administrator." }];
}

/** For JSON.stringify. */
export function veilingReplacer(rights: Rights): (key: string, value: unknown) => unknown {
  const veiled = (value: unknown): unknown => (typeof value === "string" ? veilText(value, rights) : value);
  const isProblem = (value: unknown): value is Problem =>
    typeof (value as Partial<Problem> | null)?.message === "string";
  return function (this: object, key, value) {
    if (key === "warnings" && Array.isArray(value) && value.every(isProblem)) return veilProblems(value, rights);
    if (key === "copyOf" && typeof value === "string" && "kind" in this)
      return rights.may("read", { kind: String(this.kind), name: value }) ? value : null;
    // The `text` of an alert, and not that of a run's output.
    if (!PROSE.test(key) && !(key === "text" && "subject" in this)) return value;
    return Array.isArray(value) ? value.map(veiled) : veiled(value);
  };
}

/** For data that leaves in another form than JSON. */
export function veiledCopy<Data>(data: Data, rights: Rights): Data {
  return rights.scope ? (JSON.parse(JSON.stringify(data, veilingReplacer(rights))) as Data) : data;
}
