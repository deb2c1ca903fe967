import type { Grant } from "../../runtime/protocol/index.js";

export const GRANT_WORDS: Record<Grant, { readonly label: string; readonly help: string }> = {
  read: { label: "Read", help: "See it and its runs. All the others need this." },
  write: { label: "Write", help: "Change it, or create documents in it." },
  modify: { label: "Modify", help: "Read and write." },
  delete: { label: "Delete", help: "Delete it." },
  use: { label: "Use", help: "Name it in a document, or run with it." },
  manage: { label: "Manage", help: "Enable or disable it, and operate its runs." },
  trigger: { label: "Trigger", help: "Start it as it is." },
  "trigger-with-parameters": { label: "Trigger with parameters", help: "Also start it with other values." },
  "take-ownership": { label: "Take ownership", help: "Become its owner." },
  "change-permissions": { label: "Change permissions", help: "Change this list." },
  "read-variables": {
    label: "Read variables",
    help: "See a queue's variables. Read includes it, unless it is denied.",
  },
  "full-control": { label: "Full control", help: "All of these." },
};
