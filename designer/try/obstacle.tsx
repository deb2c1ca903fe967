import type { ReactNode } from "react";
import { isInvitation } from "../draft/finding.js";
import { useEditor, useFindings } from "../draft/hooks.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/feedback.js";
import { count } from "../ui/words.js";

/** A notice of why the draft cannot run. Undefined if it can. `subject` is what would run, such as "its tests". */
export function useObstacle(subject: string): ReactNode {
  const { view } = useEditor();
  const refusals = useFindings().filter(({ severity }) => severity === "error");
  const errors = refusals.filter((each) => !isInvitation(each)).length;
  if (refusals.length === 0) return undefined;
  if (errors === 0) return <Notice>Add a step, and then {subject} can run.</Notice>;
  const show = (
    <Button small onPress={() => view.update({ panel: "problems" })}>
      Show
    </Button>
  );
  return (
    <Notice tone="warning" action={show}>
      The draft has {count(errors, "error")}, so {subject} cannot run yet.
    </Notice>
  );
}
