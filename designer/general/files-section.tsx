import { Download, FileText, Pencil, Trash2, Upload } from "lucide-react";
import { type ReactNode, lazy, useState } from "react";
import { formatSize } from "../../runtime/definitions/index.js";
import { useTask } from "../api/use-task.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { Section } from "../fields/part.js";
import { textOfFile } from "../fields/read-file.js";
import { Boundary } from "../ui/boundary.js";
import { Button, IconButton } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice } from "../ui/feedback.js";
import { chooseFiles, download } from "../ui/files.js";

const FileEditor = lazy(() => import("../yaml/file-editor.js"));

export function FilesSection(): ReactNode {
  const editor = useEditor();
  const files = Object.entries(useEditorState((state) => state.files)).sort(([a], [b]) => a.localeCompare(b));
  const [opened, setOpened] = useState<string>();
  const add = useTask(async (chosen: readonly File[]) => {
    const texts = await Promise.all(chosen.map(textOfFile));
    editor.batch(() => chosen.forEach(({ name }, index) => editor.setFile(name, texts[index])));
  });
  return (
    <Section
      title="Files"
      help="Tests, WSDLs and schemas. They are published and exported with the plug-in."
      actions={
        <Button icon={Upload} isPending={add.busy} onPress={() => void chooseFiles({ multiple: true }).then(add.run)}>
          Add files
        </Button>
      }
    >
      <ErrorNotice error={add.error} />
      {files.length === 0 && <p className="muted">It has none yet.</p>}
      {files.map(([path, text]) => (
        <div key={path} className="row">
          <FileText className="muted" aria-hidden />
          <code className="grow truncate">{path}</code>
          <span className="help">{formatSize(new Blob([text]).size)}</span>
          <IconButton small label={`Edit ${path}`} icon={Pencil} onPress={() => setOpened(path)} />
          <IconButton small label={`Download ${path}`} icon={Download} onPress={() => download(path, text)} />
          <IconButton small label={`Remove ${path}`} icon={Trash2} onPress={() => editor.setFile(path, undefined)} />
        </div>
      ))}
      {opened !== undefined && (
        <Dialog title={opened} size="wide" onClose={() => setOpened(undefined)}>
          <div className="general-file">
            <Boundary>
              <FileEditor path={opened} />
            </Boundary>
          </div>
        </Dialog>
      )}
    </Section>
  );
}
