import { CloudUpload } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { useMay } from "../api/session.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { Button } from "../ui/button.js";
import { useStore } from "../ui/store.js";
import { PublishDialog } from "./publish-dialog.js";
import { PublishedDialog } from "./published-dialog.js";
import { publishDialog } from "./publishing.js";

const close = (): void => publishDialog.set(undefined);

export function PublishButton(): ReactNode {
  const editor = useEditor();
  const { name } = editor;
  const isDraft = useEditorState(() => editor.isDraft);
  const dialog = useStore(publishDialog);
  useEffect(
    () => () => {
      if (publishDialog.state?.name === name) close();
    },
    [name],
  );
  if (!useMay("author")) return null;
  return (
    <>
      <Button variant={isDraft ? "primary" : "plain"} icon={CloudUpload} onPress={() => publishDialog.set({ name })}>
        Publish
      </Button>
      {dialog?.name === name &&
        (dialog.done ? <PublishedDialog revision={dialog.done.revision} onClose={close} /> : <PublishDialog onClose={close} />)}
    </>
  );
}
