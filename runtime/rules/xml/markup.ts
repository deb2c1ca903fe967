// xmldom lets a bare "&" and a surplus end tag pass, and places other faults at the last node that it made.
// This pass over the markup finds them first, at their own place.

export interface Fault {
  readonly cause: string;
  readonly offset: number;
}

/** The string value of an element is built by recursion, and this keeps it well inside the stack. */
const MAX_DEPTH = 500;

// Each turn of a group takes room on the stack of the regular expression engine, hence the bound on quoted values.

/** CDATA, a comment, a processing instruction or a declaration of the DTD: what is inside is not markup. */
const OPAQUE =
  /<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<![A-Z][^<>["']*(?:(?:"[^"]*"|'[^']*')[^<>["']*){0,9999}[>[]/y;
const TAG = /<(\/?)([^\s<>/!?"'=]+)(?:[\s/][^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,9999})?>/y;
const REFERENCE = /&(?:amp|lt|gt|quot|apos|#(\d+)|#(x[\da-fA-F]+));/y;

export function findFault(text: string): Fault | undefined {
  const open: { name: string | undefined; offset: number }[] = [];
  const signs = /[<&]/g;
  for (let sign; (sign = signs.exec(text));) {
    const offset = sign.index;
    if (sign[0] === "&") {
      const cause = referenceFault(text, offset);
      if (cause !== undefined) return { cause, offset };
      continue;
    }
    if (matchAt(OPAQUE, text, offset)) {
      signs.lastIndex = OPAQUE.lastIndex;
      continue;
    }
    const [tag, slash, name] = matchAt(TAG, text, offset) ?? [];
    if (tag === undefined) return { cause: "a tag is malformed", offset };
    if (slash === "/") {
      if (open.pop()?.name !== name) return { cause: "an end tag does not match its start tag", offset };
    } else if (!tag.endsWith("/>") && open.push({ name, offset }) > MAX_DEPTH) {
      return { cause: `it nests more than ${MAX_DEPTH} levels deep`, offset };
    }
  }
  const unclosed = open.pop();
  return unclosed && { cause: "an element is not closed", offset: unclosed.offset };
}

function referenceFault(text: string, offset: number): string | undefined {
  const reference = matchAt(REFERENCE, text, offset);
  if (reference === null) {
    const isEntity = matchAt(/&[^\s<>&;#]+;/y, text, offset) !== null;
    return isEntity ? "an entity other than XML's own five is used" : 'an "&" is not written as "&amp;"';
  }
  const digits = reference[1] ?? reference[2];
  if (digits === undefined) return undefined;
  const code = Number(`0${digits}`);
  return code > 0 && code <= 0x10ffff ? undefined : "a reference names no character";
}

function matchAt(token: RegExp, text: string, offset: number): RegExpExecArray | null {
  token.lastIndex = offset;
  return token.exec(text);
}
