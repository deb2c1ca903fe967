// A large SOAP message, cut down to what tells a fault from an answer: the outer elements, and the start of a Fault.
// It is read a piece at a time, in flat memory. Of what is left out, only the nesting is checked; rules that read it
// find any other flaw.
import { Refusal } from "../../definitions/index.js";

/** Envelope, Body, Fault. */
const OUTER_LEVELS = 3;
const MOST_OUTER = 64;
const MOST_OF_FAULT = 32 * 1024;
const LONGEST_TAG = 1024 * 1024;
const MAX_DEPTH = 500;

/** Each start, with its end. What is between them is not markup. */
const OPAQUE = Object.entries({ "<![CDATA[": "]]>", "<!--": "-->", "<?": "?>" });
const DECLARATION = /<![A-Z][^<>["']*(?:(?:"[^"]*"|'[^']*')[^<>["']*){0,9999}[>[]/y;
const TAG = /<(\/?)([^\s<>/!?"'=]+)(?:[\s/][^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,9999})?>/y;

interface Open {
  readonly name: string;
  readonly isKept: boolean;
  readonly inFault: boolean;
}

/** Throws a Refusal. */
export async function skeletonOf(chunks: Iterable<string>): Promise<string> {
  const skeleton = new Skeleton();
  let rest = "";
  for (const chunk of chunks) {
    rest = skeleton.read(rest + chunk);
    if (rest.length > LONGEST_TAG) throw notXml("a tag is malformed");
    await new Promise(setImmediate);
  }
  return skeleton.end(rest);
}

class Skeleton {
  readonly #open: Open[] = [];
  #text = "";
  #outer = 0;
  #ofFault = 0;
  /** The end of the CDATA section, comment or instruction that is being passed. */
  #awaited: string | undefined;
  #hasDoctype = false;

  /** Gives the end that cannot be read before more has come. */
  read(text: string): string {
    for (let at = 0; ;) {
      const awaited = this.#awaited;
      const next = text.indexOf(awaited ?? "<", at);
      const end = next >= 0 ? next : Math.max(at, text.length - (awaited?.length ?? 0));
      if (end > at && (awaited ?? "]]>") === "]]>") this.#content(text.slice(at, end), awaited !== undefined);
      if (next < 0) return text.slice(end);
      this.#awaited = undefined;
      at = awaited ? next + awaited.length : this.#markup(text, next);
      if (at === next) return text.slice(at);
    }
  }

  end(rest: string): string {
    if (rest !== "" || this.#awaited) throw notXml("a tag is malformed");
    if (this.#open.length > 0) throw notXml("an element is not closed");
    return this.#text;
  }

  /** Gives where it ends, or `at` if it is not complete. */
  #markup(text: string, at: number): number {
    TAG.lastIndex = DECLARATION.lastIndex = at;
    const [tag, slash, name = ""] = TAG.exec(text) ?? [];
    if (tag !== undefined) {
      if (slash !== "/") this.#enter(tag, name);
      if (slash === "/" || tag.endsWith("/>")) this.#leave(slash === "/" ? tag : "", name);
      return at + tag.length;
    }
    const [start = "", end] = OPAQUE.find(([start]) => text.startsWith(start, at)) ?? [];
    this.#awaited = end;
    if (end !== undefined || !DECLARATION.test(text)) return at + start.length;
    this.#hasDoctype = true;
    return DECLARATION.lastIndex;
  }

  #enter(tag: string, name: string): void {
    const [open, parent] = [this.#open, this.#open.at(-1)];
    const isFault = open.length === OUTER_LEVELS - 1 && /(^|:)Fault$/.test(name);
    const inFault = isFault || parent?.inFault === true;
    let isKept = parent?.isKept ?? true;
    if (isFault || open.length < OUTER_LEVELS - 1) isKept &&= ++this.#outer <= MOST_OUTER;
    // A long detail must not push out the code or the reason that follows it.
    else if (inFault && open.length === OUTER_LEVELS)
      isKept &&= !/(^|:)detail$/i.test(name) && ++this.#outer <= MOST_OUTER;
    else isKept &&= inFault && (this.#ofFault += tag.length) <= MOST_OF_FAULT;
    if (isKept) this.#text += tag;
    if (open.push({ name, isKept, inFault }) > MAX_DEPTH) throw notXml(`it nests more than ${MAX_DEPTH} levels deep`);
  }

  #leave(tag: string, name: string): void {
    const element = this.#open.pop();
    if (element?.name !== name) throw notXml("an end tag does not match its start tag");
    if (element.isKept) this.#text += tag;
  }

  #content(text: string, isLiteral: boolean): void {
    const parent = this.#open.at(-1);
    if (!parent && /\S/.test(text) && (this.#outer > 0 || !this.#hasDoctype))
      throw notXml(this.#outer > 0 ? "there is text outside the root element" : "a tag is expected");
    if (!parent?.isKept || !parent.inFault || this.#ofFault >= MOST_OF_FAULT) return;
    const kept = text.slice(0, MOST_OF_FAULT - this.#ofFault);
    this.#ofFault += kept.length;
    this.#text += isLiteral ? kept.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`) : kept;
    // The cut may have gone through a reference, which may have begun in the piece before.
    if (this.#ofFault >= MOST_OF_FAULT) this.#text = this.#text.replace(/&[#\w]*$/, "");
  }
}

function notXml(cause: string): Refusal {
  return new Refusal(`it is not XML: ${cause}`);
}
