import { Refusal, formatSize } from "../definitions/index.js";
import { type Scope, fillMessage, fillText } from "../expressions/index.js";
import { extract } from "./extraction.js";
import type { Hit } from "./hit.js";
import type { Reading } from "./reading.js";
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
  /** Of those, the names that a `keep` found nothing for. */
  unfound?: Map<Rule, string[]>;
  /** The first rule that said each of these. */
  fail?: Decision;
  complete?: Decision;
  proceed?: Decision;
  /** The first rule that could not be applied: the reply is broken, or a name is not set. */
  fault?: { readonly rule: Rule; readonly refusal: Refusal };
  /** A rule with `then: fail` was among those. */
  failureUnchecked?: boolean;
}

/** Runs all rules in order. One that cannot be applied does not stop the others, which may have secrets to mark. */
export function applyRules(rules: readonly Rule[], reading: Reading, target: RuleTarget): Verdict {
  const verdict: Verdict = { matched: [] };
  const start: Match = { scope: target.scope, reading, elements: [], evidence: [] };
  for (const rule of rules) {
    try {
      new Application(rule, target, verdict).run(start, reading.reply);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      verdict.fault ??= { rule, refusal: error };
      if (rule.then === "fail") verdict.failureUnchecked = true;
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
  /** Whether the rule keeps a list. Its other actions then wait for that, so that they can use it. */
  readonly #collects: boolean;
  #lists: Map<Keep, string[]> | undefined;
  #found: Set<Keep> | undefined;
  #spent = 0;
  #first: Match | undefined;

  constructor(rule: Rule, target: RuleTarget, verdict: Verdict) {
    this.#rule = rule;
    this.#target = target;
    this.#verdict = verdict;
    this.#collects = rule.keeps.some((keep) => keep.all);
    this.#matcher = new Matcher(rule.readsRelated);
  }

  run(start: Match, reply: Reply): void {
    const rule = this.#rule;
    try {
      this.#search(start, reply);
      if (!this.#collects || !this.#first) return;
      for (const [keep, items] of this.#lists ?? []) this.#keep(keep, `[${items.join(",")}]`);
      this.#conclude(this.#first);
    } finally {
      // A rule that has found a failure says so, even if it could not collect the details.
      if (rule.then === "fail" && this.#first) this.#decide("fail", this.#first);
      if (this.#first && (this.#found?.size ?? 0) < rule.keeps.length) this.#noteUnfound();
    }
  }

  #search(start: Match, reply: Reply): void {
    const { scope, reading, elements, evidence } = start;
    let hasLines = false;
    for (const line of this.#rule.perLine ? reply.body.lines() : []) {
      hasLines = true;
      // Spelt out, because a spread here doubles the time for millions of lines: `npm run bench memory`.
      this.#runOnce({ scope, reading, elements, evidence, line });
    }
    // Without any output, `line` is a missing value, and the rule's other conditions still count.
    if (!hasLines) this.#runOnce(start);
  }

  #runOnce(start: Match): void {
    const { when, keeps } = this.#rule;
    if (!when) return this.#act(start);
    let first = true;
    this.#matcher.search(when, start, (match) => {
      if (first) this.#act(match);
      else for (const keep of keeps) if (gathersRelated(keep)) this.#gather(keep, match);
      first = false;
      return !keeps.some(gathersRelated);
    });
  }

  #act(match: Match): void {
    const isFirst = this.#first === undefined;
    this.#first ??= match;
    if (isFirst) this.#verdict.matched.push(this.#rule);
    for (const keep of this.#rule.keeps) {
      if (keep.isSteady && !isFirst) continue;
      const hit = keep.all ? undefined : extract(keep, match).next().value;
      if (hit) this.#keep(keep, hit.text);
      if (keep.all) this.#gather(keep, match);
    }
    if (!this.#collects) this.#conclude(match);
  }

  #keep(keep: Keep, value: string): void {
    this.#target.keep(keep.name, value, keep.secret);
    (this.#found ??= new Set()).add(keep);
  }

  #noteUnfound(): void {
    const names = this.#rule.keeps.filter((keep) => !this.#found?.has(keep)).map(({ name }) => name);
    (this.#verdict.unfound ??= new Map()).set(this.#rule, names);
  }

  /** The actions after `keep`. */
  #conclude(match: Match): void {
    const [{ save, print, then }, target] = [this.#rule, this.#target];
    if (save && match === this.#first) target.save(save);
    if (print) target.print(this.#spend(fillText(print, target.scope)));
    if (then) this.#decide(then, match);
  }

  #decide(then: NonNullable<Rule["then"]>, { evidence }: Match): void {
    const rule = this.#rule;
    this.#verdict[then] ??= { rule, evidence, message: rule.message && fillMessage(rule.message, this.#target.scope) };
  }

  #gather(keep: Keep, match: Match): void {
    for (const hit of extract(keep, match)) {
      const lists = (this.#lists ??= new Map<Keep, string[]>());
      if (!lists.has(keep)) lists.set(keep, []);
      lists.get(keep)?.push(this.#spend(asJson(hit)));
    }
  }

  #spend(text: string): string {
    this.#spent += text.length + 1;
    if (this.#spent <= this.#target.limit) return text;
    throw new Refusal(`it collects more than the response limit of ${formatSize(this.#target.limit)}`);
  }
}

/** Only a list of related values has a use for the elements after the first that matches. */
function gathersRelated(keep: Keep): boolean {
  return keep.all && keep.selector.kind === "related";
}

function asJson({ text, json }: Hit): string {
  return json ?? JSON.stringify(text);
}
