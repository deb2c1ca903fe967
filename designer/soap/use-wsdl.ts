import { useCallback, useMemo, useState } from "react";
import { isUrl } from "../../runtime/definitions/index.js";
import type { WsdlOutline, WsdlRequest } from "../../runtime/protocol/index.js";
import { requestJson } from "../api/request.js";
import { useLoad } from "../api/use-task.js";
import type { Editor } from "../draft/editor.js";
import { useEditorState } from "../draft/hooks.js";
import { follow, readerOf } from "./files.js";

export interface Wsdl {
  /** How to ask the host about it. Undefined if there is none that can be read. */
  readonly request?: WsdlRequest;
  readonly outline?: WsdlOutline;
  readonly error?: Error;
  readonly isLoading: boolean;
  /** The files that it imports, and that the plug-in lacks. */
  readonly missing: readonly string[];
  readonly reload: () => void;
}

/** For as long as the plug-in is open, so that each step does not fetch it again. */
const outlines = new WeakMap<Editor, Map<string, WsdlOutline>>();

/** `source` is a URL or a file of the plug-in, or empty. */
export function useWsdl(editor: Editor, source: string): Wsdl {
  const files = useEditorState((state) => state.files);
  const { key, missing } = useMemo(() => {
    if (source === "") return { key: "", missing: [] };
    if (isUrl(source)) return { key: JSON.stringify({ wsdl: source }), missing: [] };
    const needed = follow(source, readerOf(files));
    return { key: JSON.stringify({ wsdl: source, files: needed.found }), missing: needed.missing };
  }, [source, files]);
  const request = useMemo(() => (key === "" ? undefined : (JSON.parse(key) as WsdlRequest)), [key]);
  const [round, setRound] = useState(0);
  const load = useCallback(
    async (signal: AbortSignal) => {
      const known = outlines.get(editor) ?? new Map<string, WsdlOutline>();
      outlines.set(editor, known);
      if (request && !known.has(key))
        known.set(key, await requestJson("POST", "/drafts/wsdl", { body: request, signal }));
      return { outline: known.get(key), round };
    },
    [editor, key, request, round],
  );
  const { value, error } = useLoad(load);
  const outline = value?.outline ?? outlines.get(editor)?.get(key);
  function reload(): void {
    outlines.get(editor)?.delete(key);
    setRound(round + 1);
  }
  return { request, outline, error, missing, reload, isLoading: request !== undefined && !outline && !error };
}
