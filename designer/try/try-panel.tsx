import { Activity, type ReactNode, useEffect, useState } from "react";
import { useEditor, useView } from "../draft/hooks.js";
import { PanelHead } from "../editor/panel-head.js";
import { TrySession } from "./session.js";
import { TryBody } from "./try-body.js";
import "./try.css";

export function TryPanel(): ReactNode {
  const editor = useEditor();
  const [session] = useState(() => new TrySession(editor));
  const isOpen = useView(({ panel }) => panel === "try");
  const [wasOpen, setWasOpen] = useState(isOpen);
  if (isOpen && !wasOpen) setWasOpen(true);
  useEffect(() => () => session.leave(), [session]);
  return (
    wasOpen && (
      // While it is hidden it keeps its state, and listens to nothing.
      <Activity mode={isOpen ? "visible" : "hidden"}>
        <PanelHead title="Try it" />
        <TryBody session={session} />
      </Activity>
    )
  );
}
