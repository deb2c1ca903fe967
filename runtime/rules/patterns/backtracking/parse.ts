import { Refusal } from "../../../definitions/index.js";
import { quantifierOf, referenceOf, type Quantifier } from "../tokens.js";
import { anchorOf, orBeforeFinalLineEnd } from "./anchors.js";
import { CharacterSet } from "./character-set.js";
import type { Node, Tree } from "./tree.js";

/** Parsing, compiling and looking around recurse once for each level. */
const MAX_NESTING = 100;

const CAPTURE = /^\((?:\?P?<(\w+)>)?$/;
const LOOK = /^\(\?<?[=!]$/;
const FLAGS = /^\(\?(\w*)-?(\w*)[:)]$/;

/** What holds from some token to the end of its group. */
interface Scope {
  readonly flags: string;
  readonly isLooking: boolean;
  readonly depth: number;
}

/** Reads tokens whose syntax RE2 has already accepted. */
export function parse(tokens: readonly string[]): Tree {
  return new Parser(tokens).tree();
}

class Parser {
  readonly #tokens: Iterator<string, undefined>;
  /** The name of each group, if it has one. A reference can come before its group. */
  readonly #names: (string | undefined)[];
  readonly #sets = new Map<string, CharacterSet>();
  #groupCount = 0;
  #refersBack = false;
  #anchorsEnd = false;

  constructor(tokens: readonly string[]) {
    this.#tokens = tokens.values();
    this.#names = tokens.filter((token) => CAPTURE.test(token)).map((token) => CAPTURE.exec(token)?.[1]);
  }

  tree(): Tree {
    const root = this.#body({ flags: "", isLooking: false, depth: 0 });
    return { root, groupCount: this.#groupCount, refersBack: this.#refersBack, anchorsEnd: this.#anchorsEnd };
  }

  /** The alternatives up to a closing parenthesis or the end. */
  #body(scope: Scope): Node {
    if (scope.depth > MAX_NESTING) throw new Refusal(`the pattern nests more than ${MAX_NESTING} levels deep`);
    const alternatives: Node[] = [];
    const parts: Node[] = [];
    for (let token; (token = this.#tokens.next().value ?? ")") !== ")";) {
      const quantifier = quantifierOf(token);
      const target = referenceOf(token);
      if (token === "|") alternatives.push(joined("sequence", parts.splice(0)));
      else if (quantifier) parts.push(repeated(joined("sequence", parts.splice(-1)), quantifier, scope));
      else if (target !== undefined) parts.push(this.#reference(token, target, scope));
      else if (!token.startsWith("(")) parts.push(this.#atom(token, scope));
      else if (token.endsWith(")")) scope = withFlags(scope, token);
      else parts.push(this.#group(token, scope));
    }
    return joined("choice", [...alternatives, joined("sequence", parts)]);
  }

  #group(opener: string, outer: Scope): Node {
    const scope = { ...outer, depth: outer.depth + 1 };
    if (CAPTURE.test(opener)) return { kind: "group", group: ++this.#groupCount, body: this.#body(scope) };
    if (opener === "(?>") return { kind: "atomic", body: this.#body(scope) };
    if (!LOOK.test(opener)) return this.#body(withFlags(scope, opener));
    const body = this.#body({ ...scope, isLooking: true });
    return { kind: "look", isBehind: opener.includes("<"), isNegated: opener.endsWith("!"), body };
  }

  #atom(token: string, { flags, isLooking }: Scope): Node {
    const holds = anchorOf(token, flags.includes("m"));
    if (holds === undefined) return { kind: "character", set: this.#set(`(?${flags}:${token})`) };
    if (token !== "$" && token !== "\\Z") return { kind: "anchor", holds };
    // A look-around always sees the whole text. Were the final line end cut off instead, `(?!done$)` would hold for
    // "done\n" in one of the two searches.
    if (isLooking) return { kind: "anchor", holds: orBeforeFinalLineEnd(holds) };
    this.#anchorsEnd = true;
    return { kind: "anchor", holds };
  }

  #reference(token: string, target: number | string, { flags }: Scope): Node {
    const group = typeof target === "number" ? target : this.#names.indexOf(target) + 1;
    if (group < 1 || group > this.#names.length) {
      throw new Refusal(`the pattern has no group for ${token} to refer to`, {
        culprit: token,
        fix: "Groups count from 1, by their opening parentheses. Write two backslashes to match one.",
      });
    }
    this.#refersBack = true;
    return { kind: "reference", group, ignoresCase: flags.includes("i") };
  }

  #set(source: string): CharacterSet {
    const set = this.#sets.get(source) ?? new CharacterSet(source);
    this.#sets.set(source, set);
    return set;
  }
}

function joined(kind: "sequence" | "choice", parts: readonly Node[]): Node {
  return (parts.length === 1 ? parts[0] : undefined) ?? { kind, parts };
}

function repeated(body: Node, { min, max, suffix }: Quantifier, { flags }: Scope): Node {
  if (suffix === "+") return { kind: "atomic", body: { kind: "repeat", min, max, isGreedy: true, body } };
  // The flag U swaps greedy and lazy.
  return { kind: "repeat", min, max, isGreedy: (suffix === "?") === flags.includes("U"), body };
}

function withFlags(scope: Scope, token: string): Scope {
  const [, on = "", off = ""] = FLAGS.exec(token) ?? [];
  const flags = ["i", "m", "s", "U"].filter((flag) => (scope.flags + on).includes(flag) && !off.includes(flag));
  return { ...scope, flags: flags.join("") };
}
