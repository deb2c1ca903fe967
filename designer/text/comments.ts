import { CST, Lexer } from "yaml";
import type { Parsed } from "./part.js";

export function commentsLost(before: Parsed, after: Parsed): string[] {
  const left = commentsOf(after);
  return commentsOf(before).filter((comment) => {
    const index = left.indexOf(comment);
    if (index >= 0) left.splice(index, 1);
    return index < 0;
  });
}

function commentsOf({ text }: Parsed): string[] {
  const tokens = [...new Lexer().lex(text)];
  return tokens
    .filter((token, index) => token.startsWith("#") && tokens[index - 1] !== CST.SCALAR)
    .map((comment) => comment.trimEnd());
}
