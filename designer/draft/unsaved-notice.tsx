import type { ReactNode } from "react";
import { useUser } from "../api/session.js";
import { Notice } from "../ui/feedback.js";
import { useStore } from "../ui/store.js";
import { unsaved } from "./storage.js";

export function UnsavedNotice(): ReactNode {
  const user = useUser().name;
  const names = useStore(unsaved).flatMap((each) => (each.user === user ? each.name : []));
  if (names.length === 0) return null;
  return (
    <Notice tone="error">
      This browser cannot store your changes to <strong>{names.join(", ")}</strong>. Its storage may be full. Publish or
      export them before you close or reload the page.
    </Notice>
  );
}
