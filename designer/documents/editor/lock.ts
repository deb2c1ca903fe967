import { createContext, use, useMemo } from "react";
import { kindNamed } from "../../../runtime/documents/index.js";
import { usePermissions } from "../../api/permissions.js";
import { useMay } from "../../api/session.js";
import { isOn } from "../../draft/data.js";
import { useEditorState } from "../../draft/hooks.js";
import { YamlText } from "../../text/index.js";
import { KIND_WORDS } from "../kinds.js";
import { useDocumentEditor } from "./document-editor.js";

/** The open document as the host has it. */
export function useSavedDoc(): YamlText | undefined {
  const text = useEditorState(({ base }) => base?.text);
  return useMemo(() => (text === undefined ? undefined : YamlText.of(text)), [text]);
}

/** Why this user cannot change the open document now. The frame asks once, and the rest have it from there. */
export function useLockOfDocument(): string | undefined {
  const { kind, name } = useDocumentEditor().key;
  const { may, known } = usePermissions({ kind, name });
  const { noun } = KIND_WORDS[kind];
  const [mayWrite, isAdmin] = [useMay("author"), useMay("admin")];
  const saved = useSavedDoc();
  const { adminOnly, adminKey } = kindNamed(kind) ?? {};
  if (!mayWrite) return `You can look at this ${noun}. Changing it needs the author role.`;
  if (known && !may("write")) return `You can look at this ${noun}. Changing it needs the write permission on it.`;
  if (!isAdmin && (adminOnly || [adminKey ?? []].flat().some((key) => saved?.get([key]))))
    return `Only an administrator can change this ${noun}.`;
  return isOn(saved?.get(["readOnly"]))
    ? `This ${noun} is read-only. It cannot be changed or deleted until somebody allows changes, in the menu at the top right.`
    : undefined;
}

export const LockContext = createContext<string | undefined>(undefined);

export function useLock(): string | undefined {
  return use(LockContext);
}
