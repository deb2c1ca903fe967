// Changing the value of an option, so that all that names the option goes on naming it.
import { Refusal, isMap } from "../../runtime/definitions/index.js";
import { at, listOf, mapOf, textOf } from "../draft/data.js";
import type { Content } from "../draft/editor.js";
import { isCondition, revalueInTests, usesOf } from "../names/index.js";
import type { Data, Path, YamlText } from "../text/index.js";
import { rulesReading } from "./dependencies.js";
import { optionValue } from "./types.js";

type Texts = Pick<Content, "doc" | "files">;

/** The texts that a keystroke gave, with those from before the first keystroke in that option. */
const typing = new WeakMap<YamlText, { option: string; files: Texts["files"]; start: Texts }>();

/**
 * Each keystroke starts again from the value before the first, since one on the way can mean something else, such as
 * empty text or a label. Another option's value is a Refusal: the uses of the two could never be told apart again.
 */
export function withOptionValue(now: Texts, select: Path, index: number, to: string): Texts {
  const option = JSON.stringify([select, index]);
  const last = typing.get(now.doc);
  const start = last?.option === option && last.files === now.files ? last.start : { doc: now.doc, files: now.files };
  const { doc, files } = changed(start, select, index, to);
  if (doc !== start.doc) typing.set(doc, { option, files, start });
  return { doc, files };
}

function changed({ doc, files }: Texts, select: Path, index: number, to: string): Texts {
  const [name, attribute] = [String(select.at(-1)), doc.get(select)];
  const options = listOf(at(attribute, "options"));
  const [from, others] = [optionValue(options[index]), options.toSpliced(index, 1)];
  if (to === from) return { doc, files };
  const twin = options.findIndex((each) => optionValue(each) === to);
  if (twin >= 0) throw new Refusal(`option ${twin + 1} has this value`);
  const own = doc.set([...select, "options", index, ...(isMap(options[index]) ? ["value"] : [])], to);
  if (others.some((each) => optionValue(each) === from)) return { doc: own, files };

  // Another letter case names the option too, unless that is its label or could be another option.
  const isAlike = (text: Data | undefined): boolean =>
    typeof text === "string" && text.toLowerCase() === from.toLowerCase();
  const label = at(options[index], "label");
  const isSole = !others.some((each) => isAlike(optionValue(each)) || isAlike(at(each, "label")));
  const isOld = (text: Data | undefined): boolean => text === from || (isSole && isAlike(text) && text !== label);
  const named = [
    [...select, "default"],
    ...rulesReading(doc.data, name).flatMap((rule) => operandsAt(doc, ["dependencies", rule, "when", name])),
  ].filter((path) => isOld(doc.get(path)));
  const compared = usesOf(doc, name)
    .filter((path) => path.at(-1) === `{{${name}}}` && isCondition(path))
    .flatMap((path) => operandsAt(doc, path))
    .filter((path) => doc.get(path) === asStepsGet(attribute, from));
  const renamed = named.reduce((text, path) => text.set(path, to), own);
  return {
    doc: compared.reduce((text, path) => text.set(path, asStepsGet(attribute, to)), renamed),
    files: revalueInTests(files, doc.data, name, isOld, to),
  };
}

/** The places of the values that a comparison tests for being equal. */
function operandsAt(doc: YamlText, path: Path): Path[] {
  const data = doc.get(path);
  if (isMap(data)) return ["equals", "notEquals"].flatMap((operator) => operandsAt(doc, [...path, operator]));
  return Array.isArray(data) ? data.map((_, index) => [...path, index]) : [path];
}

function asStepsGet(select: Data | undefined, value: string): string {
  const { prefix, suffix, whenEmpty } = mapOf(select);
  return value === "" ? textOf(whenEmpty) : textOf(prefix) + value + textOf(suffix);
}
