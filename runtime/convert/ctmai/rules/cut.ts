// The part of a line that an `extract` action takes.
import type { ExtractionDefinition } from "../../../definitions/index.js";
import { compact } from "../../plugin/data.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { CONDITIONAL } from "../source/inert-keys.js";
import { translatePattern } from "./pattern.js";

export type Cut = Omit<Exclude<ExtractionDefinition, string>, "from">;

const SCOPES: Vocabulary<"whole" | "regex" | "part"> = {
  known: { wholeLine: "whole", regex: "regex", partOfLine: "part" },
};

const STARTS: Vocabulary<"start" | "text" | "skipWords" | "skipChars" | "lastWords" | "lastChars"> = {
  known: { startOfLine: "start", afterSpecificText: "text", xWordsAfter: "skipWords", xCharsAfter: "skipChars" },
  likely: { xWordsBeforeEnd: "lastWords", xCharsBeforeEnd: "lastChars" },
};

const ENDS: Vocabulary<"end" | "text" | "words" | "chars"> = {
  known: { endOfLine: "end", beforeSpecificText: "text", xWordsAfterStartPosition: "words" },
  likely: { xCharsAfterStartPosition: "chars" },
};

export function translateCut(source: Fields): Cut {
  source.ignore(CONDITIONAL.action);
  // The designer's menu entry can stand in for its value.
  const isEntry = typeof source.raw("extOption") === "object";
  if (isEntry) source.child("extOption").ignore();
  const scope = isEntry ? source.child("extOption").word("value", SCOPES) : source.word("extOption", SCOPES);
  return compact({
    ...(scope === "regex" && { regex: translatePattern(source, "pattern", "extract") }),
    ...(scope === "part" && { ...startOf(source), ...endOf(source) }),
    trim: source.flag("rmvBlanks") || undefined,
  });
}

function startOf(source: Fields): Cut {
  const start = source.word("partOfLineStartPosition", STARTS) ?? "start";
  if (start === "start") return {};
  if (start !== "text")
    return { [start]: countOf(source, "searchForTextStartIndex", start.startsWith("skip") ? 0 : 1) };
  return {
    [source.flag("includeTextStart") ? "startAt" : "after"]: source.template("searchForTextStart") || undefined,
  };
}

function endOf(source: Fields): Cut {
  const end = source.word("partOfLineEndPosition", ENDS) ?? "end";
  if (end === "end") return {};
  if (end !== "text") return { [end]: countOf(source, "searchForTextEndIndex", 1) };
  return { [source.flag("includeTextEnd") ? "through" : "before"]: source.template("searchForTextEnd") || undefined };
}

function countOf(source: Fields, key: string, least: number): number | undefined {
  const count = Number(source.setting(key));
  if (Number.isSafeInteger(count) && count >= least) return count || undefined;
  source.refuse(key, `"${key}" is not a whole number of ${least} or more`);
  return undefined;
}
