import { mapOf } from "../draft/data.js";
import { useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import type { Data } from "../text/index.js";
import { presetOf } from "./shapes.js";

/** The settings of the preset that `call` names. Empty without one. */
export function useInherited(call: Spot): Readonly<Record<string, Data | undefined>> {
  return mapOf(useEditorState(({ doc }) => presetOf(call.read(), doc)));
}
