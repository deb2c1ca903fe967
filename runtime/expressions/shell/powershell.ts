// Every reference in PowerShell is in a double-quoted string, so that it is one argument, and text even when empty.
import { Cursor } from "./cursor.js";
import { HOLE, IN_VARIABLE_NAME, forbid, type Objection, type Reference, type Scan } from "./spot.js";

const IN_STRING: Reference = (variable) => `\${env:${variable}}`;
const BARE: Reference = (variable) => `"\${env:${variable}}"`;

// PowerShell takes typographic quotes for plain ones.
const SINGLE = "['\u2018-\u201B]";
const NOT_SINGLE = "[^'\u2018-\u201B]";
const DOUBLE = '["\u201C-\u201E]';
const SINGLE_QUOTED = new RegExp(`${SINGLE}((?:${NOT_SINGLE}+|${SINGLE}{2})*)(?:${SINGLE}|$)`, "sy");
const SINGLE_HERE_STRING = new RegExp(`@${SINGLE}([ \\t]*(?=[\\r\\n]).*?)(?:(?<=[\\r\\n])${SINGLE}@|$)`, "sy");
const DOUBLED_SINGLE = new RegExp(`${SINGLE}(${SINGLE})`, "g");
const DOUBLE_QUOTE = new RegExp(DOUBLE, "y");
const DOUBLED_DOUBLE = new RegExp(`${DOUBLE}{2}`, "y");
const HERE_STRING = new RegExp(`@${DOUBLE}[ \\t]*(?=[\\r\\n])`, "y");
const HERE_STRING_END = new RegExp(`[\\r\\n]${DOUBLE}@`, "y");
const SPECIAL_IN_STRING = new RegExp(`[\`$]|${DOUBLE}`, "g");
const AFTER_QUOTE = new RegExp(`(?<=${SINGLE}|${DOUBLE})`, "y");

const TOKEN_START = /(?<=^|[\s;|&(){},>]|\s-\w+:)/y;
const TOKEN_END = /(?=$|[\s;|&)}\],<>=])/y;
const COMMENT = /(?<=^|[\s;|&(){},])#[^\r\n]*|(?<=\$\w+)#[^\r\n]*|<#.*?(?:#>|$)/sy;
const STOP_PARSING = /--%(?<=\s--%)(?=\s)[^\r\n|]*/y;
const KEYWORD =
  /(?:if|elseif|else|switch|foreach|for|while|do|until|in|try|catch|finally|return|throw|exit)(?![\w.\\-])/iy;
const COMMAND_NAME = /(?<![^\s;|&({}=])(?!\w+\s*=)(?:[\p{L}_\\/]|\.[\s.\\/])|&(?!&)/uy;

const JOINED_TO_TEXT: Objection = {
  problem: "touches other text, which PowerShell would read as another argument or as a property",
  fix: "Put the whole argument in one pair of double quotes.",
};
const AFTER_STOP_PARSING: Objection = {
  problem: "follows --%, after which PowerShell passes the line on as it is",
  fix: "Remove the --%, and quote the arguments that need it.",
};

export function scanPowerShell(text: string): Scan {
  const cursor = new Cursor(text);
  readCode(cursor);
  return cursor.finish();
}

/** Statements, up to and including `closer`. */
function readCode(cursor: Cursor, closer?: string): void {
  cursor.nested(() => {
    // A statement that starts with a name is a command with arguments. Any other is an expression.
    let mode: "start" | "command" | "expression" = "start";
    while (!cursor.atEnd() && !(closer && cursor.eat(closer))) {
      if (skipSpace(cursor)) continue;
      if (cursor.eat(/[;|\r\n]|&&/y) || (mode !== "command" && cursor.eat("="))) mode = "start";
      else if (mode === "start" && cursor.eat(KEYWORD)) continue;
      else {
        if (mode === "start") mode = cursor.see(COMMAND_NAME) ? "command" : "expression";
        readToken(cursor, mode === "command");
      }
    }
  });
}

function skipSpace(cursor: Cursor): boolean {
  if (cursor.eat(/[ \t]+|`\r?\n/y)) return true;
  const comment = cursor.see(/[#<]/y) && cursor.see(COMMENT);
  if (comment) cursor.pass(cursor.at + comment.length);
  return Boolean(comment);
}

/** One character, or one construct with all that it holds. */
function readToken(cursor: Cursor, inCommand: boolean): void {
  const verbatim = cursor.see(STOP_PARSING);
  if (verbatim) forbid(cursor.pass(cursor.at + verbatim.length), AFTER_STOP_PARSING);
  else if (cursor.see(HOLE)) readBareHole(cursor, inCommand);
  else if (cursor.eat("(")) readCode(cursor, ")");
  else if (cursor.eat("{")) readCode(cursor, "}");
  else if (cursor.eat(HERE_STRING)) readHereString(cursor);
  else if (cursor.eat(DOUBLE_QUOTE)) readString(cursor);
  else if (cursor.see(SINGLE_HERE_STRING)) readLiteral(cursor, "here-string");
  else if (cursor.see(SINGLE_QUOTED)) readLiteral(cursor, "string");
  else if (cursor.see(`@${HOLE}`)) cursor.insert(cursor.at++, "`");
  else readExpandable(cursor);
}

function readBareHole(cursor: Cursor, inCommand: boolean): void {
  const startsToken = cursor.see(TOKEN_START) !== undefined;
  const followsString = cursor.see(AFTER_QUOTE) !== undefined;
  const isLoopList = cursor.see(/(?<=\(\s*\$\w+\s+in\s+)\0\s*\)/iy) !== undefined;
  const isArgument = inCommand && cursor.see(/(?<=[^,>\s]\s+)\0(?!\s*,)/y) !== undefined;
  const spot = cursor.place(BARE);
  const endsToken = cursor.see(TOKEN_END) !== undefined;
  if (followsString || cursor.see(HOLE) || (startsToken && !endsToken)) forbid([spot], JOINED_TO_TEXT);
  else if (isLoopList) spot.spread = (references) => `@(${references.join(", ")})`;
  else if (isArgument && !cursor.see("=")) spot.spread = (references) => references.join(" ");
}

function readString(cursor: Cursor): void {
  while (!cursor.atEnd()) {
    if (cursor.eat(DOUBLED_DOUBLE)) continue;
    if (cursor.eat(DOUBLE_QUOTE)) return;
    readExpandable(cursor);
  }
}

function readHereString(cursor: Cursor): void {
  while (!cursor.atEnd() && !cursor.eat(HERE_STRING_END)) readExpandable(cursor);
}

/** One character or one expansion. A backtick or a dollar sign before a value stands for itself. */
function readExpandable(cursor: Cursor): void {
  const name = cursor.see(/\$\{(?:[^}`]|`.)*\}?|\$\w+:\w*\0/sy);
  if (name) forbid(cursor.pass(cursor.at + name.length), IN_VARIABLE_NAME);
  else if (cursor.see(HOLE)) cursor.place(IN_STRING);
  else if (cursor.see(/[`$]\0/y)) cursor.insert(cursor.at++, "`");
  else if (cursor.eat("$(")) readCode(cursor, ")");
  else if (!cursor.eat(/`.|\$\$/sy)) cursor.at++;
}

/** Nothing expands between single quotes. So they become double quotes, and the author's text is escaped instead. */
function readLiteral(cursor: Cursor, kind: "string" | "here-string"): void {
  const start = cursor.at;
  const pattern = kind === "string" ? SINGLE_QUOTED : SINGLE_HERE_STRING;
  pattern.lastIndex = start;
  const [written = "", content = ""] = pattern.exec(cursor.text) ?? [];
  if (cursor.pass(start + written.length, IN_STRING).length === 0) return;
  const escaped = content.replace(SPECIAL_IN_STRING, "`$&");
  cursor.replace(start, cursor.at, kind === "string" ? `"${escaped.replace(DOUBLED_SINGLE, "$1")}"` : `@"${escaped}"@`);
}
