import { mapOf } from "../draft/data.js";
import { useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import type { Data } from "../text/index.js";

export const CALL_KINDS = { command: "Command", rest: "REST", soap: "SOAP" };
export type CallKind = keyof typeof CALL_KINDS;

/** `action` is a step, a sub-step or a load operation. */
export function callKindOf(action: Data | undefined): CallKind | undefined {
  return (Object.keys(CALL_KINDS) as CallKind[]).find((kind) => kind in mapOf(action));
}

export function useCallKind(action: Spot): CallKind | undefined {
  return useEditorState(() => callKindOf(action.read()));
}
