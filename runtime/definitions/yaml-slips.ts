// The slips that people make in YAML: what to tell them, and how to read on as if the quotes were there.
import type { YAMLError } from "yaml";

export const QUOTE_TEMPLATE = 'YAML reads {{ as the start of a map. Put the whole value in quotes: "{{name}}".';

/** Longer lines are generated, and not worth the time that the patterns below can take. */
const LONGEST_LINE = 1000;

interface Slip {
  readonly fix: string;
  /** The text on the line that YAML took for structure. */
  readonly pattern: RegExp;
}

const SLIPS: readonly Slip[] = [
  { fix: QUOTE_TEMPLATE, pattern: /(?<=^\s*|[:-] +)\{\{[^{}]*\}\}|(?<=[{[].*)\{\{[^{}]*\}\}/g },
  {
    fix: "Inside { } or [ ], put a path that holds brackets in quotes.",
    pattern: /(?<=[{[].*[$/@][^\s,]*)\[[^[\]]*\]/g,
  },
  { fix: 'Put a value that holds ": " in quotes.', pattern: /(?<=^[\s-]*[^\s{[]+: +[^\s{[].*):(?= |$)/g },
  {
    fix: "Put a value that starts with this character in quotes.",
    pattern: /(?<=^[\s-]*\w+: +)(?:\[[^[\]]*\] *[^\s#,\]}].*|[*&!>|]\S.*)/g,
  },
];

const QUOTED = /(?<=^|[\s{[,:])(?:"[^"]*"|'[^']*')/g;

/** The slip on a line, with the offset and text of each piece of it. */
function slipOn(line: string): { fix: string; pieces: RegExpExecArray[] } | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  const bare = line.replace(QUOTED, (quoted) => "q".repeat(quoted.length));
  return SLIPS.map(({ fix, pattern }) => ({ fix, pieces: [...bare.matchAll(pattern)] })).find(
    ({ pieces }) => pieces[0],
  );
}

export function adviceFor({ code, message }: YAMLError, line: string, isJson: boolean): string {
  if (line.startsWith("```")) return "Remove the ``` lines around the text.";
  if (isJson && /^\s*\/[/*]/.test(line)) return "JSON has no comments.";
  if (isJson) return "Check the commas, quotes and brackets up to here, and write a backslash as \\\\.";
  if (code === "TAB_AS_INDENT") return "Indent with spaces.";
  if (code === "BAD_DQ_ESCAPE") return "A backslash has a meaning inside double quotes. Use single quotes.";
  if (code === "BAD_SCALAR_START") return "Put a value that starts with this character in quotes.";
  if (code === "MISSING_CHAR" && message.endsWith("quote")) return "Close the quote that opens here.";
  if (line.includes("\u00a0")) return "This line holds a no-break space. Type a blank in its place.";
  return slipOn(line)?.fix ?? "Check the indentation, and that each key has a colon and a blank after it.";
}

// ASCII moves to as many private characters, so that every offset stays true.
const PRIVATE = 0xf700;

/** `text` in which the slip behind `error`, if it is one, no longer means anything to YAML. */
export function disguise(text: string, { code, pos: [at] }: YAMLError): string {
  if (code === "TAB_AS_INDENT") return text;
  const start = at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
  const end = text.indexOf("\n", start);
  let line = text.slice(start, end < 0 ? undefined : end);
  for (const { index, 0: piece } of slipOn(line)?.pieces ?? []) {
    const hidden = line
      .slice(index, index + piece.length)
      .replace(/[!-~]/g, (character) => String.fromCharCode(PRIVATE + character.charCodeAt(0)));
    line = line.slice(0, index) + hidden + line.slice(index + piece.length);
  }
  return text.slice(0, start) + line + text.slice(start + line.length);
}

export function reveal(text: string): string {
  return text.replace(/[\uf721-\uf77e]/g, (character) => String.fromCharCode(character.charCodeAt(0) - PRIVATE));
}
