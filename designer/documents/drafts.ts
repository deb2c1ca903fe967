// The drafts of documents lie beside those of plug-ins, under an owner that no user can be.
import { stringify } from "yaml";
import { draftsOf, saveDraft, storedDraft } from "../draft/storage.js";
import { type DocumentKey, isKind } from "./kinds.js";

const STARTERS: Readonly<Record<string, string>> = {
  job: 'command: ""\n',
  schedule: 'weekDays: mon-fri\nat: "09:00"\n',
  variables: "values: {}\n",
  alert: "rules:\n  - when: failed\n",
  channel: "type: email\n",
  queue: "limit: 4\n",
  resource: "count: 1\n",
};

export function ownerOf(user: string): string {
  return `${user}\0documents`;
}

export function draftName({ kind, name }: DocumentKey): string {
  return `${kind}/${name}`;
}

export function beginDraft(user: string, key: DocumentKey): Promise<void> {
  const text = stringify({ kind: key.kind, name: key.name }, { lineWidth: 0 }) + (STARTERS[key.kind] ?? "");
  return saveDraft(ownerOf(user), draftName(key), storedDraft({ text, files: {} }));
}

/** The documents with changes that this browser keeps for a user. */
export async function unsavedDocuments(user: string): Promise<DocumentKey[]> {
  return [...(await draftsOf(ownerOf(user))).keys()].flatMap((id) => {
    const [kind = "", ...parts] = id.split("/");
    return isKind(kind) ? { kind, name: parts.join("/") } : [];
  });
}
