import type { TestReport } from "../../runtime/protocol/index.js";
import { anchorOf } from "../draft/held.js";
import type { Path, YamlText } from "../text/index.js";
import { follow, isSame } from "../try/follow.js";
import { actionOf, isRule, partAt } from "../try/places.js";

const CALLS: readonly Path[number][] = ["command", "rest", "soap"];

/** The rules and calls that a run of the tests did not reach. */
export class Missed {
  /** By their paths in the text that was tested. */
  readonly parts: readonly Path[];
  readonly #tested: YamlText;
  readonly #anchors: ReadonlySet<string>;

  constructor(tested: YamlText, { tests, coverage }: Pick<TestReport, "tests" | "coverage">) {
    this.#tested = tested;
    this.parts = tests.length > 0 ? coverage.missed.map(({ at }) => partAt(tested, at)) : [];
    this.#anchors = new Set(this.parts.map(anchorOf));
  }

  /** `path` is a rule, a call, or what holds the call, in `now`. Nothing is known of a rule that has changed since. */
  has(path: Path, now: YamlText): boolean {
    if (this.#anchors.size === 0) return false;
    const part = CALLS.includes(path.at(-1) ?? "") ? actionOf(path) : path;
    const then = follow(part, now.data, this.#tested.data);
    if (!then || !this.#anchors.has(anchorOf(then))) return false;
    return !isRule(part) || isSame(now.get(part), this.#tested.get(then));
  }
}
