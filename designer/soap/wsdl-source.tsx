import { CircleCheck, FolderOpen, RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Refusal } from "../../runtime/definitions/index.js";
import { ApiError } from "../api/request.js";
import { useTask } from "../api/use-task.js";
import { textOf } from "../draft/data.js";
import { useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import { bytesOfFile } from "../fields/read-file.js";
import { Button } from "../ui/button.js";
import { ErrorNotice, Notice } from "../ui/feedback.js";
import { chooseFiles } from "../ui/files.js";
import { TextInput } from "../ui/inputs.js";
import { sentence } from "../ui/words.js";
import { type Chosen, decodeXml, leftBehind, place } from "./files.js";
import { offerOf } from "./target.js";
import { type Wsdl, useWsdl } from "./use-wsdl.js";

/** Where to read a WSDL now, by the template that names it. The plug-in does not hold this. */
const standIns = new WeakMap<object, Map<string, string>>();

interface Props {
  /** The `wsdl` key. */
  readonly at: Spot;
  /** The rest of the form. */
  readonly children: (wsdl: Wsdl) => ReactNode;
}

export function WsdlSource({ at, children }: Props): ReactNode {
  const { editor } = at;
  const written = useText(at);
  const [, setEdits] = useState(0);
  const standIn = standIns.get(editor)?.get(written) ?? "";
  const isTemplate = written.includes("{{");
  const typed = (isTemplate ? standIn : written).trim();
  // Half of an address is the address of someone else, so nothing is fetched while it is typed.
  const [before, setBefore] = useState<string>();
  const source = before ?? typed;
  const wsdl = useWsdl(editor, source);
  const choosing = useTask(async () => {
    const picked = await chooseFiles({ multiple: true });
    if (picked.length > 0) store(at, await Promise.all(picked.map(read)));
  });

  function setStandIn(text: string): void {
    standIns.set(editor, (standIns.get(editor) ?? new Map<string, string>()).set(written, text));
    setEdits((edits) => edits + 1);
  }
  const whileTyping = {
    onInput: () => setBefore(source),
    onBlur: () => setBefore(undefined),
    onKeyDown: ({ key }: { key: string }) => key === "Enter" && setBefore(undefined),
  };
  const isRead = wsdl.outline !== undefined && source === typed;
  return (
    <>
      <div className="stack tight">
        <div className="soap-source">
          <div className="grow" {...whileTyping}>
            <TextField at={at} label="WSDL" template placeholder="https://example.com/service?wsdl" />
          </div>
          <Button icon={RefreshCw} isDisabled={typed === ""} isPending={wsdl.isLoading} onPress={wsdl.reload}>
            {isRead ? "Reload" : "Load"}
          </Button>
          <Button icon={FolderOpen} onPress={choosing.run}>
            Choose files
          </Button>
        </div>
        {isTemplate && (
          <div data-own-undo {...whileTyping}>
            <TextInput
              label="Read it now from"
              help="The address above is known only when a job runs. This one fills the form, and is not stored."
              placeholder="https://example.com/service?wsdl"
              mono
              value={standIn}
              onChange={setStandIn}
            />
          </div>
        )}
        <div role="status" className="help soap-status">
          {written === "" && "Enter its URL, or choose it together with the files that it imports."}
          {wsdl.outline && (
            <>
              <CircleCheck aria-hidden />
              <span className="truncate">{offerOf(wsdl.outline)}</span>
            </>
          )}
        </div>
        {choosing.error instanceof Refusal ? (
          <ErrorNotice error={new Error(choosing.error.explanation)} />
        ) : (
          <ErrorNotice error={choosing.error} />
        )}
        <Trouble wsdl={wsdl} />
      </div>
      {children(wsdl)}
    </>
  );
}

function Trouble({ wsdl: { error, missing } }: { readonly wsdl: Wsdl }): ReactNode {
  if (!error) return null;
  if (missing.length === 0) {
    // Its place in the request means nothing here.
    const [problem] = error instanceof ApiError ? error.problems : [];
    return (
      <Notice tone="error">
        {sentence((problem ?? error).message)} {problem?.fix}
      </Notice>
    );
  }
  return (
    <Notice tone="error">
      The plug-in lacks {missing.join(", ")}. Press “Choose files” to add {missing.length === 1 ? "it" : "them"}.
    </Notice>
  );
}

async function read(file: File): Promise<Chosen> {
  try {
    return { name: file.name, text: decodeXml(await bytesOfFile(file)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`cannot read ${file.name}: ${error.message}`, { fix: error.fix });
  }
}

function store(at: Spot, chosen: readonly Chosen[]): void {
  const { editor } = at;
  const former = textOf(at.read());
  const { wsdl, found } = place(chosen, editor.state.files, former);
  editor.batch(() => {
    at.write(wsdl);
    for (const [path, text] of Object.entries(found)) editor.setFile(path, text);
    for (const path of leftBehind(former, editor.state.files, editor.state.doc.text)) editor.setFile(path, undefined);
  });
}
