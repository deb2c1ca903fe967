import { useMemo, useState } from "react";
import { listOf } from "../draft/data.js";
import { useEditor, useView } from "../draft/hooks.js";
import { ROLES, SUB_STEPS, nameOfStep } from "../steps/parts.js";
import type { Path, YamlText } from "../text/index.js";
import type { Options } from "../ui/inputs.js";
import { parametersNeeded, secretsIn } from "./needs.js";
import { follow } from "./follow.js";
import type { Target } from "./session.js";
import { useSettledDoc } from "./use-settled.js";

const GONE = '["gone"]';

interface Parameter {
  readonly name: string;
  readonly value: string;
  readonly isSecret: boolean;
}

/** What to run, as the user has set it. */
export interface TargetChoice {
  readonly options: Options;
  readonly value: string;
  readonly choose: (value: string) => void;
  /** For a step with sub-steps: that they do not run without it. */
  readonly extent?: string;
  /** Undefined where there is no such choice. */
  readonly pre?: boolean;
  readonly setPre: (pre: boolean) => void;
  readonly parameters: readonly Parameter[];
  readonly type: (name: string, value: string) => void;
  /** By the draft as it is at this moment. Undefined if the step has gone: nothing else may run in its place. */
  readonly target: () => Target | undefined;
}

/** `kept` fills the parameters that were not typed. `onAsked` hears that another part of the page has chosen a step. */
export function useTarget(kept: ReadonlyMap<string, string>, onAsked: () => void): TargetChoice {
  const editor = useEditor();
  const doc = useSettledDoc();
  const asked = useView(({ tryStep }) => tryStep);
  const [seen, setSeen] = useState<Path>();
  const [chosen, setChosen] = useState({ path: [] as Path, doc });
  const [wantsPre, setPre] = useState(true);
  const [typed, setTyped] = useState<ReadonlyMap<string, string>>(new Map());
  if (asked !== seen) {
    setSeen(asked);
    const [section] = asked ?? [];
    setChosen({ path: asked?.slice(0, section === "steps" ? 2 : 1) ?? [], doc: editor.state.doc });
    onAsked();
  }

  const pathIn = (now: YamlText): Path | undefined => follow(chosen.path, chosen.doc.data, now.data);
  const shown = chosen.path.length === 0 ? [] : pathIn(doc);
  // Followed edit by edit, a step is recognised however much it changes in all.
  if (shown && chosen.doc !== doc && doc === editor.state.doc) setChosen({ path: shown, doc });
  const options = useMemo(() => optionsOf(doc), [doc]);
  const value = shown ? JSON.stringify(shown) : GONE;
  const [section] = shown ?? [];
  const pre = (section === "steps" || section === "post") && doc.get(["pre"]) ? wantsPre : undefined;
  const needed = useMemo(() => {
    const path = JSON.parse(value) as Path;
    const names = isStep(path) ? parametersNeeded(doc, path, pre ?? false) : [];
    const secrets = names.length > 0 ? secretsIn(doc.data) : [];
    return names.map((name) => ({ name, isSecret: secrets.includes(name) }));
  }, [doc, value, pre]);
  const valueOf = (name: string): string => typed.get(name) ?? kept.get(name) ?? "";

  return {
    ...{ value, pre, setPre },
    extent: shown && isStep(shown) ? extentOf(doc, shown) : undefined,
    options: shown ? options : [[GONE, "A step that is no longer there"], ...options],
    choose: (next) => setChosen({ path: JSON.parse(next) as Path, doc }),
    parameters: needed.map((each) => ({ ...each, value: valueOf(each.name) })),
    type: (name, text) => setTyped(new Map(typed).set(name, text)),
    target() {
      const now = editor.state.doc;
      const path = chosen.path.length === 0 ? [] : pathIn(now);
      if (!path) return undefined;
      // The run that follows gives newer values than those that were typed, unless it is of one step.
      if (path.length === 0) setTyped(new Map());
      if (!isStep(path)) return path.length === 0 ? {} : { connectionTest: true };
      const given = parametersNeeded(now, path, pre ?? false).map((name) => [name, valueOf(name)] as const);
      const step = path[0] === "steps" ? nameOfStep(now.get(path), Number(path[1])) : String(path[0]);
      return { step, pre, parameters: Object.fromEntries(given.filter(([, text]) => text !== "")) };
    },
  };
}

function isStep([section]: Path): boolean {
  return section === "pre" || section === "steps" || section === "post";
}

function extentOf(doc: YamlText, step: Path): string | undefined {
  const titles = SUB_STEPS.filter((key) => doc.get([...step, key]) !== undefined).map((key) => `“${ROLES[key].title}”`);
  if (titles.length === 0) return undefined;
  return `The step's own call is made too, and starts real work. ${new Intl.ListFormat("en-GB").format(titles)} cannot run without it.`;
}

function optionsOf(doc: YamlText): Options {
  const steps = listOf(doc.get(["steps"])).map(
    (step, index) => [["steps", index], `Only ${nameOfStep(step, index)}`] as const,
  );
  const all: (readonly [Path, string])[] = [
    [[], "The whole job"],
    [["pre"], "Only the Before step"],
    ...steps,
    [["post"], "Only the After step"],
    [["connectionTest"], "The connection test"],
  ];
  return all.flatMap(([path, label]) => (path.length === 0 || doc.get(path) ? [[JSON.stringify(path), label]] : []));
}
