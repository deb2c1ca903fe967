import { Plus, TriangleAlert, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { isMap } from "../../runtime/definitions/index.js";
import type { WsdlField } from "../../runtime/protocol/index.js";
import { useClaim, useEditorState, useItems, useKeys } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { Button, IconButton } from "../ui/button.js";
import { Badge } from "../ui/feedback.js";
import { Messages } from "../ui/field.js";
import { Checkbox } from "../ui/inputs.js";
import { MoreMenu } from "../ui/menu.js";
import { ArgumentName } from "./argument-name.js";
import { ArgumentValue } from "./argument-value.js";

interface Props {
  /** The map that holds them. */
  readonly at: Spot;
  /** Undefined where the WSDL does not tell what belongs here. */
  readonly fields?: readonly WsdlField[];
  /** The fields around these, from the top. */
  readonly within?: readonly WsdlField[];
  /** The name of their owner, such as "employee 2". */
  readonly owner?: string;
}

const TEXT = "#text";
const ALWAYS_KNOWN = /^@(xmlns|xsi:|xml:)/;

/** A row for each field that the WSDL has, and for each other argument that is written. */
export function ArgumentTree({ at, fields, within = [], owner }: Props): ReactNode {
  const keys = useKeys(at);
  const others = keys.filter((key) => !fields?.some(({ name }) => name === key));
  // A type that the author has chosen can have further fields.
  const isClosed = fields !== undefined && !keys.includes("@xsi:type");
  const row = (field: WsdlField, isListed: boolean): ReactNode => (
    <Argument
      key={field.name}
      at={at.at(field.name)}
      label={owner === undefined ? field.name : `${owner} / ${field.name}`}
      isStranger={!isListed && isClosed && !ALWAYS_KNOWN.test(field.name)}
      {...{ field, within, isListed }}
    />
  );
  return (
    <>
      {fields?.map((field) => row(field, true))}
      {others.map((name) => row({ name, type: "", required: false, repeats: false }, false))}
    </>
  );
}

interface ArgumentProps {
  readonly at: Spot;
  readonly field: WsdlField;
  readonly within: readonly WsdlField[];
  readonly label: string;
  readonly isListed?: boolean;
  readonly isStranger?: boolean;
  /** Its place, if it is an item of a list. */
  readonly item?: number;
}

function Argument(props: ArgumentProps): ReactNode {
  const { at, field, within, label, isListed, isStranger, item } = props;
  const { editor } = at;
  const shape = useEditorState(() => shapeOf(at.read()));
  const items = useItems(at);
  const { anchor, problems } = useClaim(at);
  const [naming, setNaming] = useState<"itself" | "inside">();
  // Where a type holds itself, the outline lists its fields only once.
  const fields = field.fields ?? within.findLast(({ type }) => type === field.type && type !== "complex")?.fields;
  const hasText = !fields || fields.some(({ name }) => name === TEXT);
  const isSent = shape !== "absent";
  const isList = shape === "list" || (field.repeats && !isSent);
  const hasValue = !isList && (shape === "null" || (shape !== "map" && !fields) || (shape === "text" && !hasText));
  const isOpen = !isList && (shape === "map" || (fields && shape !== "null" && (isSent || field.required)));
  // Its own text has a row below, at the same path.
  const isShownAsText = isOpen && hasText && shape !== "map";
  const blank = fields ? {} : "";
  const isLacking = field.required && !isSent;
  const send = (): void => at.write(field.repeats ? [blank] : blank);

  function addItem(): void {
    editor.batch(() => {
      if (isSent && shape !== "list") at.write([editor.state.doc.copy(at.path) ?? null]);
      editor.view.reveal(at.insert(blank).path);
    });
  }
  function remove(): void {
    at.write(undefined);
    if (!isListed) editor.view.reveal(at.path.slice(0, -1));
  }
  const isElement = !/^[@#]/.test(field.name);
  const changes = [
    isElement && item === undefined && { label: "Add an item", onAction: addItem },
    isElement && !isList && { label: "Add a field inside", onAction: () => setNaming("inside") },
    shape === "null" && { label: "Send a value", onAction: () => at.write(blank) },
    isElement && shape !== "null" && { label: "Send as nil", onAction: () => at.write(null) },
    !isListed && item === undefined && { label: "Rename", onAction: () => setNaming("itself") },
    field.required && { label: "Leave it out", help: "The WSDL requires it.", onAction: remove },
  ];
  const entries = isSent ? changes : [isLacking && { label: "Send it empty", onAction: send }];
  const long = at.short(TEXT);
  const inner = { within: [...within, field] };
  return (
    <div role="group" aria-label={label} data-anchor={hasValue || isShownAsText ? undefined : anchor}>
      <div className="soap-argument">
        <div className="soap-name">
          {isLacking ? (
            <TriangleAlert className="soap-lacking" role="img" aria-label={`${label} is required, but not sent yet`} />
          ) : item === undefined ? (
            <Checkbox
              label={`Send ${label}`}
              hideLabel
              checked={isSent}
              disabled={field.required}
              onChange={(on) => (on ? send() : remove())}
            />
          ) : (
            <IconButton small icon={X} label={`Remove ${label}`} onPress={remove} />
          )}
          <span className={isSent ? "mono truncate" : "mono truncate muted"} title={field.name}>
            {item === undefined ? field.name : `${field.name} ${item + 1}`}
          </span>
          {field.required && (
            <span className="soap-required" role="img" aria-label="required" title="Required">
              *
            </span>
          )}
          {item === undefined && <span className="help truncate">{typeOf(field)}</span>}
          {isStranger && <Badge tone="warning">Not in the WSDL</Badge>}
        </div>
        <div className="soap-value">
          {hasValue && <ArgumentValue {...{ at, field, label, anchor, problems }} />}
          {(isList || field.repeats) && (
            <Button variant="quiet" small icon={Plus} aria-label={`Add an item to ${label}`} onPress={addItem}>
              Add an item
            </Button>
          )}
        </div>
        {entries.some(Boolean) && <MoreMenu label={`Actions for ${label}`} entries={entries} />}
      </div>
      {!hasValue && !isShownAsText && <Messages problems={problems} />}
      <div className="soap-branch">
        {items.map((_, index) => (
          <Argument
            key={index}
            at={at.sparse().at(index)}
            field={{ ...field, required: false, repeats: false }}
            label={`${label} ${index + 1}`}
            item={index}
            within={within}
          />
        ))}
        {isOpen && <ArgumentTree {...inner} at={hasText ? long : at} fields={fields} owner={label} />}
      </div>
      {naming && <ArgumentName at={long} isInside={naming === "inside"} onClose={() => setNaming(undefined)} />}
    </div>
  );
}

function shapeOf(data: unknown): "absent" | "null" | "list" | "map" | "empty" | "text" {
  if (data === undefined || data === null) return data === null ? "null" : "absent";
  if (typeof data === "string") return data === "" ? "empty" : "text";
  return isMap(data) ? "map" : "list";
}

function typeOf({ type, repeats }: WsdlField): string {
  return [type === "complex" ? "" : type, repeats ? "repeats" : ""].filter(Boolean).join(", ");
}
