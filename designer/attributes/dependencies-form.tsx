import { GitFork, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useEditor, useItems } from "../draft/hooks.js";
import { Part } from "../fields/part.js";
import { TrialValues } from "../form/trial-values.js";
import { Button } from "../ui/button.js";
import { Empty } from "../ui/feedback.js";
import { useStore } from "../ui/store.js";
import { decidersIn, valuesFor } from "./dependencies.js";
import { DependencyRule, firstEffect } from "./dependency-rule.js";

export function DependenciesForm(): ReactNode {
  const editor = useEditor();
  const { form } = useStore(TrialValues.of(editor));
  const list = editor.root.at("dependencies").sparse();
  const rules = useItems(list);
  const deciders = decidersIn(form);
  const decider = deciders.find(({ group }) => group === "job") ?? deciders[0];
  const others = [...form.attributes.values()].filter((each) => each !== decider);
  const target = others.findLast(({ group }) => group === decider?.group) ?? others[0];
  function add(): void {
    if (!decider || !target) return;
    const rule = {
      when: { [decider.name]: valuesFor(decider)[0]?.[0] ?? "" },
      set: { [target.name]: firstEffect(target) },
    };
    editor.view.reveal(list.insert(rule).path);
  }
  const canAdd = Boolean(decider && target);
  const button = (
    <Button variant={rules.length === 0 ? "primary" : "plain"} icon={Plus} isDisabled={!canAdd} onPress={add}>
      Add dependency
    </Button>
  );
  return (
    <Part at={list}>
      {rules.length === 0 ? (
        <Empty icon={GitFork} title="No dependencies yet" actions={button}>
          A dependency shows, hides or locks fields by the value of a drop-down list or a toggle.
          {!canAdd && " Add one of those first, and another attribute for it to act on."}
        </Empty>
      ) : (
        <div className="row">
          <div className="grow">
            <h2>Dependencies</h2>
            <p className="help">If two rules that hold set the same field, the later one wins.</p>
          </div>
          {button}
        </div>
      )}
      {rules.map((_, index) => (
        <DependencyRule key={index} index={index} total={rules.length} form={form} />
      ))}
    </Part>
  );
}
