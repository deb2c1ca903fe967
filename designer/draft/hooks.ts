// Each hook renders its component again only when its own answer changes, so that a keystroke touches one field.
import { createContext, use, useEffect, useSyncExternalStore } from "react";
import { isMap } from "../../runtime/definitions/index.js";
import { type Data, type Path, startsWith } from "../text/index.js";
import { listOf, textOf } from "./data.js";
import type { Editor, EditorState } from "./editor.js";
import { type Finding, isInvitation } from "./finding.js";
import { anchorOf } from "./held.js";
import type { Spot } from "./spot.js";
import type { Tab, ViewState } from "./view.js";

export const EditorContext = createContext<Editor | undefined>(undefined);

export function useEditor(): Editor {
  const editor = use(EditorContext);
  if (!editor) throw new Error("No plug-in is open.");
  return editor;
}

/** `pick` must give the same thing while nothing has changed: a part of the state, or a primitive. */
export function useEditorState<T>(pick: (state: EditorState) => T): T {
  const editor = useEditor();
  return useSyncExternalStore(editor.subscribe, () => pick(editor.state));
}

export function useView<T>(pick: (state: ViewState) => T): T {
  const { view } = useEditor();
  return useSyncExternalStore(view.subscribe, () => pick(view.state));
}

export function useSelected(tab: Tab): Path | undefined {
  return useView(({ selected }) => selected[tab]);
}

/** It changes with every edit below `spot`. */
export function useData(spot: Spot): Data | undefined {
  return useEditorState(() => spot.read());
}

/** Empty unless there is a scalar. */
export function useText(spot: Spot): string {
  return useEditorState(() => textOf(spot.read()));
}

export function useExists(spot: Spot): boolean {
  return useEditorState(() => (spot.read() ?? undefined) !== undefined);
}

/** The spots of a list's items. */
export function useItems(spot: Spot): Spot[] {
  const length = useEditorState(() => listOf(spot.read()).length);
  return Array.from({ length }, (_, index) => spot.at(index));
}

/** The keys of a map, as written. */
export function useKeys(spot: Spot): string[] {
  const keys = useEditorState(({ doc }) => JSON.stringify(isMap(spot.read()) ? doc.keysAt(spot.path) : []));
  return JSON.parse(keys) as string[];
}

/** Marks the element that shows `spot`, and gives the problems that it must show. */
export function useClaim(spot: Spot): { anchor: string; problems: readonly Finding[] } {
  const { findings } = spot.editor;
  const anchor = useEditorState(() => anchorOf(spot.path));
  useEffect(() => findings.claim(anchor), [findings, anchor]);
  return { anchor, problems: useSyncExternalStore(findings.subscribe, () => findings.ownedBy(anchor)) };
}

/** The worst problem at or below any of `paths`, but not at or below any of `except`. */
export function useSeverity(paths: readonly Path[], except: readonly Path[] = []): Finding["severity"] | undefined {
  const { findings } = useEditor();
  return useSyncExternalStore(findings.subscribe, () => {
    const isIn = (at: Path, places: readonly Path[]): boolean => places.some((path) => startsWith(at, path));
    const within = findings.state.all.filter(
      (each) => isIn(each.at, paths) && !isIn(each.at, except) && !isInvitation(each),
    );
    return within.some(({ severity }) => severity === "error") ? "error" : within[0]?.severity;
  });
}

export function useFindings(): readonly Finding[] {
  const { findings } = useEditor();
  return useSyncExternalStore(findings.subscribe, () => findings.state.all);
}
