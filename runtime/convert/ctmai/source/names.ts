// The names of attributes and runtime parameters, and the texts that use them.
import { Refusal, isMap, isName } from "../../../definitions/index.js";
import { constantText, parseTemplate } from "../../../expressions/index.js";
import { errorsOf } from "../../plugin/check.js";

type Report = (message: string) => void;

interface Ingredients {
  readonly attribute: string;
  readonly uses: readonly string[];
}

/** The field in which a job picks its connection profile. */
export const PROFILE_FIELD = "CON_PRO";

// Only the text of a `default` filter can hold braces.
const BRACES = /\{\{((?:[^{}|]|\|(?: *default *: *"[^"{}]{0,99}[{}][^"]{0,99}")?){1,500})\}\}/g;

export class Names {
  /** The names, as written, that some text has used. */
  readonly used = new Set<string>();
  readonly #spellings = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #defined: ReadonlySet<string>;
  readonly #announced = new Set<string>();
  readonly #ingredients: readonly Ingredients[];

  constructor(root: unknown) {
    this.#defined = new Set(definedIn(root));
    this.#taken = new Set(this.#defined);
    this.#ingredients = ingredientsIn(root);
  }

  isDefined(written: string): boolean {
    return this.#defined.has(written);
  }

  /** `names`, and all that the attributes among them are made from, as we spell them. */
  sourcesOf(names: readonly string[]): string[] {
    const spelt = (written: string): string => this.#spellings.get(written) ?? written;
    const reached = new Set(names);
    for (const name of reached) {
      for (const { uses } of this.#ingredients.filter(({ attribute }) => spelt(attribute) === name))
        for (const used of uses) reached.add(spelt(used));
    }
    return [...reached];
  }

  /** A name that our format reserves or cannot spell gets another, which is reported once. */
  spell(written: string, report?: Report): string {
    const name = this.#spellings.get(written) ?? (isUsable(written) ? written : this.fresh(written));
    this.#spellings.set(written, name);
    if (report && name !== written && !this.#announced.has(written)) {
      this.#announced.add(written);
      report(`${JSON.stringify(written)} cannot be a name here, so it is "${name}" everywhere`);
    }
    return name;
  }

  /** A name like `wanted` that nothing else has. */
  fresh(wanted: string): string {
    const plain = wanted.replace(/[^\p{L}\p{N}_-]+|^-/gu, "_").slice(0, 100);
    const stem = isUsable(plain) ? plain : `${plain}_value`;
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}_${count}`;
    this.#taken.add(name);
    return name;
  }

  rewrite(text: string, report?: Report): string {
    return text.replace(BRACES, (braces, inside: string) => {
      if (this.#defined.has(inside) || isName(inside)) {
        this.used.add(inside);
        if (!this.#defined.has(inside)) report?.(`nothing sets ${braces}, so it is empty`);
        return `{{${this.spell(inside)}}}`;
      }
      if (isOnlyText(braces)) return braces;
      report?.("braces that name no attribute or parameter are kept as text, with |literal");
      return `{{${inside}|literal}}`;
    });
  }
}

function isUsable(name: string): boolean {
  return isName(name) && errorsOf({ attributes: { [name]: {} } }).length === 0;
}

function isOnlyText(braces: string): boolean {
  try {
    return constantText(parseTemplate(braces)) === braces;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

function ingredientsIn(value: unknown): Ingredients[] {
  if (typeof value !== "object" || value === null) return [];
  if (!isMap(value) || value.group === undefined || typeof value.name !== "string")
    return Object.values(value).flatMap(ingredientsIn);
  // A load button's call is no part of the value.
  const placeholders = JSON.stringify({ ...value, loadBtn: undefined }).matchAll(/\{\{([^{}]+)\}\}/g);
  return [{ attribute: value.name.trim(), uses: Array.from(placeholders, ([, name = ""]) => name) }];
}

/** The export's own list of runtime parameters is stale, so the rules and logins are asked. */
function definedIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(definedIn);
  if (!isMap(value)) return [];
  const attribute = value.group === "output" || value.group === undefined ? undefined : value.name;
  const own = [attribute, value.keepParamName, value.oauth2tokenParamName].flatMap((name) =>
    typeof name === "string" || typeof name === "number" ? String(name).trim() || [] : [],
  );
  return [...own, ...Object.values(value).flatMap(definedIn)];
}
