import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTask } from "../api/use-task.js";
import { useExists, useKeys } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import { Part } from "../fields/part.js";
import { Button } from "../ui/button.js";
import { ErrorNotice } from "../ui/feedback.js";
import { Segmented } from "../ui/inputs.js";
import { ArgumentName } from "./argument-name.js";
import { ArgumentTree } from "./argument-tree.js";
import { toTree, toXml } from "./switch-view.js";
import type { Target } from "./target.js";
import type { Wsdl } from "./use-wsdl.js";

interface Props {
  /** The `soap` map. */
  readonly at: Spot;
  readonly wsdl: Wsdl;
  readonly target?: Target;
}

const VIEWS = [
  ["tree", "Tree"],
  ["xml", "XML"],
] as const;

export function RequestForm({ at, wsdl, target }: Props): ReactNode {
  const isXml = useExists(at.at("envelope"));
  const hasArguments = useExists(at.at("args"));
  const switching = useTask((view: "tree" | "xml") => (view === "xml" ? toXml : toTree)(at, wsdl, target));
  return (
    <div role="group" aria-label="Request" aria-busy={switching.busy} className="stack tight">
      <div className="row">
        <span className="grow soap-label">Request</span>
        <Segmented
          small
          label="Edit the request as"
          value={isXml ? "xml" : "tree"}
          options={VIEWS}
          onChange={switching.run}
        />
      </div>
      <ErrorNotice error={switching.error} />
      {isXml && <TextField at={at.at("envelope")} label="Envelope" hideLabel template keepEmpty rows={8} />}
      {(!isXml || hasArguments) && <Arguments at={at.at("args").sparse()} wsdl={wsdl} target={target} />}
    </div>
  );
}

function Arguments({ at, wsdl, target }: Props): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const isEmpty = useKeys(at).length === 0 && !target?.fields?.length;
  return (
    <Part at={at} className="soap-tree">
      <ArgumentTree at={at} fields={target?.fields} />
      <div className="row soap-foot">
        <p className="help grow">{isEmpty ? whyEmpty(wsdl, target) : "Only ticked fields are sent."}</p>
        <Button variant="quiet" small icon={Plus} onPress={() => setAdding(true)}>
          Add a field
        </Button>
      </div>
      {isAdding && <ArgumentName at={at} isInside onClose={() => setAdding(false)} />}
    </Part>
  );
}

function whyEmpty({ isLoading, error }: Wsdl, target: Target | undefined): string {
  if (target) return target.fields ? "This operation takes no arguments." : "Choose an operation to see its fields.";
  if (isLoading) return "Loading the WSDL…";
  return error
    ? "Without the WSDL, add the fields by name, or write the XML."
    : "Load a WSDL to see the fields, or write the XML.";
}
