import { useSyncExternalStore } from "react";
import { useEditor, useEditorState } from "../draft/hooks.js";
import type { Path } from "../text/index.js";
import { TestRuns, haveSameTests } from "./test-runs.js";

/** Whether the last run of the tests did not reach the rule or the call at `path`. */
export function useIsMissed(path: Path): boolean {
  const runs = TestRuns.of(useEditor());
  const last = useSyncExternalStore(runs.subscribe, () => runs.state.last);
  return useEditorState(({ doc, files }) => !!last && haveSameTests(last.files, files) && last.missed.has(path, doc));
}
