import { type ReactNode, useEffect } from "react";
import type { Editor } from "../draft/editor.js";
import { useEditor, useEditorState, useFindings, useView } from "../draft/hooks.js";
import { KIND_LABELS, offersFor, referenceAt } from "../fields/offers.js";
import { CodeEditor } from "./code-editor.js";
import { PLUGIN_URI, monaco } from "./monaco.js";

export default function YamlPane(): ReactNode {
  const editor = useEditor();
  useEffect(() => {
    const provider = monaco.languages.registerCompletionItemProvider("yaml", nameCompletion(editor));
    return () => {
      provider.dispose();
      editor.view.update({ revealedLine: undefined });
    };
  }, [editor]);
  return (
    <CodeEditor
      uri={PLUGIN_URI}
      label="The plug-in as YAML"
      text={useEditorState(({ doc }) => doc.text)}
      onChange={(text) => editor.setText(text)}
      problems={useFindings()}
      reveal={useView(({ revealedLine }) => revealedLine)}
    />
  );
}

function nameCompletion(editor: Editor): monaco.languages.CompletionItemProvider {
  return {
    triggerCharacters: ["{"],
    provideCompletionItems(model, position) {
      const { lineNumber: line, column } = position;
      const reference = referenceAt(model.getLineContent(line), column - 1);
      if (!reference) return { suggestions: [] };
      const { start, end } = reference;
      // Half a reference is often no YAML, so the names are those of the text with a plain word in its place.
      const offset = model.getOffsetAt({ lineNumber: line, column: 1 });
      const text = model.getValue();
      const doc = editor.state.doc.withText(`${text.slice(0, offset + start)}x${text.slice(offset + end)}`);
      const offers = offersFor(doc.data, doc.pathAt({ line, column: start + 1 }), "");
      return {
        suggestions: offers.map(({ name, kind, label }, index) => ({
          label: { label: name, description: [label, KIND_LABELS[kind]].filter(Boolean).join(" · ") },
          kind: monaco.languages.CompletionItemKind.Variable,
          insertText: `${name}}}`,
          sortText: String(index).padStart(5, "0"),
          range: new monaco.Range(line, start + 3, line, end + 1),
        })),
      };
    },
  };
}
