import type { ReactNode } from "react";
import { mapOf } from "../draft/data.js";
import type { Spot } from "../draft/spot.js";
import { namesAt } from "../names/index.js";
import type { MenuEntry } from "../ui/menu.js";
import { type Condition, PAST, mentions, newCondition } from "./conditions.js";
import { AddMenu, append } from "./line.js";
import { SELECTOR } from "./selector-field.js";
import { KINDS_FOR, SELECTORS, type SelectorKind, type Source, kindOf, labelOf } from "./selector.js";

/** Adds to the test at `test`, and gives the spot of the new entry. */
export function addCondition(test: Spot, [key, value]: Condition): Spot {
  if (test.at(key).read() === undefined) {
    append(test.at(key), value);
    return test.at(key);
  }
  const all = test.at("all");
  if (all.read() !== undefined) return all.insert({ [key]: value }).at(key);
  append(all, [{ [key]: value }]);
  return all.at(0, key);
}

interface Props {
  /** The whole `if` or `when`. */
  readonly root: Spot;
  readonly source: Source;
  readonly label?: string;
  /** Gives the spot of the new entry. By default it goes into `root`. */
  readonly add?: (condition: Condition) => Spot;
}

export function AddCondition(props: Props): ReactNode {
  const {
    root,
    source,
    label = "Add a condition",
    add = (condition: Condition) => addCondition(root, condition),
  } = props;
  const { editor } = root;
  const ofKind = (kind: SelectorKind): Condition =>
    newCondition(kind, source, namesAt(editor.state.doc.data, root.path)[0]?.name);
  const first = (): Record<string, Condition[1]> => Object.fromEntries([ofKind(KINDS_FOR[source][0])]);
  const entry = (words: string, make: () => Condition): MenuEntry => ({
    label: words.replace(/^(?:the |a )?(.)/, (_, initial: string) => initial.toUpperCase()),
    onAction() {
      const condition = make();
      const kind = kindOf(condition[0]);
      let path = root.path;
      editor.batch(() => (path = add(condition).path));
      const [operator] = Object.keys(mapOf(editor.at(path).read()));
      if (kind && SELECTORS[kind].argument) editor.view.reveal([...path, SELECTOR]);
      else editor.view.reveal(kind && operator ? [...path, operator] : path);
    },
  });
  const past = (key: keyof typeof PAST): MenuEntry | false =>
    source === "condition" && !mentions(root.read(), key) && entry(PAST[key].label, () => [key, "failed"]);
  const entries = [
    ...KINDS_FOR[source].map((kind) => entry(labelOf(kind, source), () => ofKind(kind))),
    root.parent?.key !== "pre" && past("previous"),
    past("lastRun"),
    entry("Any of several…", () => ["any", [first()]]),
    entry("All of several…", () => ["all", [first()]]),
    entry("The opposite of…", () => ["not", first()]),
  ];
  return <AddMenu label={label} entries={entries} />;
}
