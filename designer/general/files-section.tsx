import { Download, FileText, Pencil, Trash2, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatSize, listWords } from "../../runtime/definitions/index.js";
import { useTask } from "../api/use-task.js";
import { lazyPart } from "../app/lazy-part.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { Section } from "../fields/part.js";
import { Boundary } from "../ui/boundary.js";
import { Button, IconButton } from "../ui/button.js";
import { Dialog, confirm } from "../ui/dialog.js";
import { ErrorNotice, Notice } from "../ui/feedback.js";
import { chooseFiles, download } from "../ui/files.js";
import { count } from "../ui/words.js";
import { readFiles } from "./read-files.js";

const FileEditor = lazyPart(() => import("../yaml/file-editor.js"));

export function FilesSection(): ReactNode {
  const editor = useEditor();
  const files = Object.entries(useEditorState((state) => state.files)).sort(([a], [b]) => a.localeCompare(b));
  const [opened, setOpened] = useState<string>();
  const [refused, setRefused] = useState<readonly string[]>([]);
  const add = useTask(async (chosen: readonly File[]) => {
    const { texts, refusals } = await readFiles(chosen, editor.state.doc.text);
    setRefused(refusals);
    const replaced = files.flatMap(([path, text]) => ((texts.get(path) ?? text) === text ? [] : [path]));
    const question = {
      title: `Replace ${count(replaced.length, "file")}?`,
      message: `The plug-in already has ${listWords(replaced, "and")}, with other content.`,
      action: "Replace",
      danger: true,
    };
    if (replaced.length > 0 && !(await confirm(question))) return;
    editor.batch(() => texts.forEach((text, path) => editor.setFile(path, text)));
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
      {refused.length > 0 && (
        <Notice tone="error">
          {refused.map((sentence) => (
            <p key={sentence}>{sentence}</p>
          ))}
        </Notice>
      )}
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
