// The commands of bash that evaluate some of their arguments.
import { countHoles, guard } from "../spot.js";
import { NAME, NUMBER, SUBSCRIPT } from "./guards.js";
import type { Word } from "./words.js";

const COMPARES_NUMBERS = /^-(?:eq|ne|lt|le|gt|ge)$/;
const READ_OPTION_WITH_TEXT = /^-[a-zA-Z]*[dinNptu]$/;

export function guardCommand(words: readonly Word[]): void {
  const start = words.findIndex(({ text }) => text !== "command" && text !== "builtin");
  const [name, ...args] = words.slice(start);
  switch (name?.text.replace(/["'\\]/g, "") ?? "") {
    case "let":
      for (const word of args) guard(word.spots, NUMBER);
      break;
    case "declare":
    case "typeset":
    case "local":
      guardDeclaration(args);
      break;
    case "unset":
      args.forEach(guardName);
      break;
    case "read":
      args
        .filter(({ text }, index) => !text.startsWith("-") && !READ_OPTION_WITH_TEXT.test(args[index - 1]?.text ?? ""))
        .forEach(guardName);
      break;
    case "printf":
      guardNameAfterOption(args.slice(0, 2));
      break;
    case "test":
    case "[":
      guardNameAfterOption(args);
      break;
  }
}

/** The words between `[[` and `]]`. */
export function guardCondition(words: readonly Word[]): void {
  guardNameAfterOption(words);
  words.forEach((word, index) => {
    const neighbours = [words[index - 1], words[index + 1]];
    if (neighbours.some((neighbour) => COMPARES_NUMBERS.test(neighbour?.text ?? ""))) guard(word.spots, NUMBER);
  });
}

function guardDeclaration(args: readonly Word[]): void {
  const options = args.flatMap(({ text }) => (/^-[a-zA-Z]+$/.test(text) ? [text] : [])).join("");
  for (const { text, spots } of args) {
    const [name = ""] = text.split("=", 1);
    guardName({ text: name, spots: spots.slice(0, countHoles(name)) });
    if (options.includes("i")) guard(spots, NUMBER);
    if (options.includes("n")) guardName({ text, spots });
  }
}

function guardNameAfterOption(words: readonly Word[]): void {
  words.filter((_, index) => words[index - 1]?.text === "-v").forEach(guardName);
}

function guardName({ text, spots }: Word): void {
  guard(spots, text.includes("[") ? SUBSCRIPT : NAME);
}
