import { Refusal, formatSize } from "../definitions/index.js";
import { type Scope, fillMessage, fillText } from "../expressions/index.js";
import { extract } from "./extraction.js";
import type { Hit } from "./hit.js";
import { Reading } from "./reading.js";
import type { Reply } from "./reply.js";
import type { Keep, Rule, Save } from "./rule.js";
import { type Match, Matcher } from "./test.js";

/** The run that rules act on. `scope` sees what `keep` has set. */
export interface RuleTarget {
  readonly scope: Scope;
  /** The most text that one rule may collect with `all`, or print. */
  readonly limit: number;
  keep(name: string, value: string, secret: boolean): void;
  print(line: string): void;
  save(save: Save): void;
}

/** A rule that ended a step or its wait, and the values that made it. */
export interface Decision {
  readonly rule: Rule;
  readonly evidence: Match["evidence"];
  readonly message?: string;
}

export interface Verdict {
  /** The rules that matched. */
  readonly matched: Rule[];
  /** The first rule that said each of these. */
  fail?: Decision;
  complete?: Decision;
  proceed?: Decision;
  /** The first rule that could not be applied: the reply is broken, or a name is not set. */
  fault?: { readonly rule: Rule; readonly refusal: Refusal };
}

/** Runs all rules in order. One that cannot be applied does not stop the others, which may have secrets to mark. */
export function applyRules(rules: readonly Rule[], reply: Reply, target: RuleTarget): Verdict {
  const verdict: Verdict = { matched: [] };
  const start: Match = { scope: target.scope, reading: new Reading(reply), elements: [], evidence: [] };
  for (const rule of rules) {
    try {
      new Application(rule, target, verdict).run(start, reply);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      verdict.fault ??= { rule, refusal: error };
    }
  }
  return verdict;
}

/** One rule against one reply. */
class Application {
  readonly #rule: Rule;
  readonly #target: RuleTarget;
  readonly #verdict: Verdict;
  readonly #matcher: Matcher;
  #lists: Map<Keep, string[]> | undefined;
  #spent = 0;
  #hasMatched = false;

  constructor(rule: Rule, target: RuleTarget, verdict: Verdict) {
    this.#rule = rule;
    this.#target = target;
    this.#verdict = verdict;
    this.#matcher = new Matcher(rule.readsRelated);
  }

  run(start: Match, reply: Reply): void {
    if (this.#rule.perLine) for (const line of reply.body.lines()) this.#runOnce({ ...start, line });
    else this.#runOnce(start);
    for (const [{ name, secret }, items] of this.#lists ?? []) this.#target.keep(name, `[${items.join(",")}]`, secret);
  }

  #runOnce(start: Match): void {
    const { when, keeps } = this.#rule;
    if (!when) return this.#act(start);
    let first = true;
    // Only a list of related values has a use for the elements after the first that matches.
    const gathersRelated = (keep: Keep): boolean => keep.all && keep.selector.kind === "related";
    this.#matcher.search(when, start, (match) => {
      if (first) this.#act(match);
      else for (const keep of keeps.filter(gathersRelated)) this.#gather(keep, match);
      first = false;
      return !keeps.some(gathersRelated);
    });
  }

  #act(match: Match): void {
    const [rule, target, verdict] = [this.#rule, this.#target, this.#verdict];
    for (const keep of rule.keeps) {
      const hit = keep.all ? undefined : extract(keep, match).next().value;
      if (hit) target.keep(keep.name, hit.text, keep.secret);
      if (keep.all) this.#gather(keep, match);
    }
    if (!this.#hasMatched) {
      this.#hasMatched = true;
      verdict.matched.push(rule);
      if (rule.save) target.save(rule.save);
    }
    if (rule.print) target.print(this.#spend(fillText(rule.print, target.scope)));
    if (rule.then) {
      verdict[rule.then] ??= {
        rule,
        evidence: match.evidence,
        message: rule.message && fillMessage(rule.message, target.scope),
      };
    }
  }

  #gather(keep: Keep, match: Match): void {
    for (const hit of extract(keep, match)) {
      const lists = (this.#lists ??= new Map<Keep, string[]>());
      if (!lists.has(keep)) lists.set(keep, []);
      lists.get(keep)?.push(this.#spend(asJson(hit)));
      // Each item of a secret list is a secret by itself.
      if (keep.secret) this.#target.keep(keep.name, hit.text, true);
    }
  }

  #spend(text: string): string {
    this.#spent += text.length + 1;
    if (this.#spent <= this.#target.limit) return text;
    throw new Refusal(`it collects more than the response limit of ${formatSize(this.#target.limit)}`);
  }
}

function asJson({ text, json }: Hit): string {
  return json ?? JSON.stringify(text);
}
