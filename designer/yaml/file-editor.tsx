import { type ReactNode, useMemo } from "react";
import { type Problem, isTestFile } from "../../runtime/definitions/index.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { CodeEditor } from "./code-editor.js";

interface FileEditorProps {
  /** Among the draft's files. */
  readonly path: string;
  readonly line?: number;
  readonly problems?: readonly Problem[];
}

const NONE: readonly Problem[] = [];

export default function FileEditor({ path, line, problems = NONE }: FileEditorProps): ReactNode {
  const editor = useEditor();
  return (
    <CodeEditor
      key={path}
      uri={`file:///files/${encodeURIComponent(path)}${isTestFile(path) ? ".test.yaml" : ""}`}
      label={path}
      text={useEditorState(({ files }) => files[path] ?? "")}
      onChange={(text) => editor.setFile(path, text)}
      problems={problems}
      reveal={useMemo(() => (line === undefined ? undefined : { line, column: 1 }), [line])}
    />
  );
}
