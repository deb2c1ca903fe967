import type { ReactNode } from "react";
import { listOf, mapOf } from "../draft/data.js";
import { useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { FlagField } from "../fields/fields.js";
import { Part, Section } from "../fields/part.js";
import { type Path, startsWith } from "../text/index.js";
import { confirm } from "../ui/dialog.js";
import { Segmented } from "../ui/inputs.js";
import { Description, type FormProps, RuledCall } from "./action-form.js";

/** What a test of one call has in common with a step. */
const CALL_KEYS = ["command", "rest", "soap", "rules", "unreadable", "append", "repeatable"];

export function ConnectionTestForm({ at }: FormProps): ReactNode {
  const hasSteps = useEditorState(() => at.at("steps").read() !== undefined);
  const shape = (
    <Segmented
      label="Shape of the test"
      value={hasSteps ? "steps" : "call"}
      options={[
        ["call", "One call"],
        ["steps", "Several steps"],
      ]}
      onChange={(chosen) => (chosen === "steps" ? toSteps(at) : void toOneCall(at))}
    />
  );
  return (
    <Part at={at}>
      <Description at={at} />
      <Section title="What it runs" help={hasSteps && "Its steps are at the left, below the test."} actions={shape}>
        <div className="columns">
          <FlagField at={at.at("pre")} label="Run “Before” first" />
          <FlagField at={at.at("post")} label="Run “After” last" />
        </div>
      </Section>
      {!hasSteps && <RuledCall at={at} role="connectionTest" />}
    </Part>
  );
}

function toSteps(test: Spot): void {
  test.editor.batch(() => moveCall(test, test.at("steps").insert({})));
}

async function toOneCall(test: Spot): Promise<void> {
  const steps = test.at("steps");
  const [first, second] = listOf(steps.read());
  const losesMore = second !== undefined || Object.keys(mapOf(first)).some((key) => !CALL_KEYS.includes(key));
  const message = "Only the first step's call and rules stay. Undo brings the rest back.";
  if (losesMore && !(await confirm({ title: "Make the test one call?", message, action: "Keep one call" }))) return;
  test.editor.batch(() => {
    moveCall(steps.at(0), test);
    steps.write(undefined);
  });
}

function moveCall(from: Spot, to: Spot): void {
  const { editor } = from;
  const isMoved = (at: Path): boolean => CALL_KEYS.some((key) => startsWith(at, [...from.path, key]));
  const follow = (at: Path): Path => (isMoved(at) ? [...to.path, ...at.slice(from.path.length)] : at);
  editor.change({ held: editor.state.held.map((each) => ({ ...each, at: follow(each.at) })) });
  for (const key of CALL_KEYS) {
    const value = editor.state.doc.copy(from.at(key).path);
    if (!value) continue;
    to.at(key).write(value);
    from.at(key).write(undefined);
  }
}
