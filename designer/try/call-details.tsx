import { type ReactNode, useMemo, useRef, useState } from "react";
import { type Headers, readingOf } from "../rules/evaluate.js";
import type { YamlText } from "../text/index.js";
import { Segmented } from "../ui/inputs.js";
import { ReplyTree } from "./reply-tree.js";
import { SelectableText } from "./selectable-text.js";
import { Pairs, ShownText } from "./shown.js";
import type { Choice, Marks } from "./suggest/choice.js";
import { chooseText } from "./suggest/from-text.js";
import { chooseHeader, chooseNode, treeOf } from "./suggest/from-value.js";
import { type Wish, Suggestion, marksFor } from "./suggestion.js";
import type { CallEvent, ReplyEvent } from "./timeline.js";
import { shortened } from "./words.js";

type Side = "tree" | "text" | "headers" | "errors" | "request";

const HINTS: Partial<Record<Side, string>> = {
  tree: "Click a value to get the rule that keeps it.",
  text: "Select some text to get the rule that keeps it.",
  headers: "Click a header to get the rule that keeps it.",
};

interface DetailsProps {
  readonly doc: YamlText;
  readonly call: CallEvent;
  readonly reply?: ReplyEvent;
}

/** What was sent and what came back, and the way from a part of that to a rule. */
export default function CallDetails({ doc, call, reply }: DetailsProps): ReactNode {
  const { body, headers = [], stderr, code } = reply ?? {};
  const text = body?.text ?? "";
  const tree = useMemo(() => treeOf(text), [text]);
  const reading = useMemo(() => readingOf(text), [text]);
  const isCommand = call.kind === "command";
  const sides = [
    tree && (["tree", "Tree"] as const),
    (code !== undefined || text !== "") && (["text", isCommand ? "Output" : tree ? "Raw" : "Reply"] as const),
    headers.length > 0 && (["headers", "Headers"] as const),
    stderr && (["errors", "Errors"] as const),
    ["request", isCommand ? "Command" : "Request"] as const,
  ].filter((each) => each !== undefined && each !== false);
  const [side = sides[0]?.[0] ?? "request", setSide] = useState<Side>();
  const [picked, setPicked] = useState<{ choice: Choice; wish: Wish; round: number }>();
  const viewer = useRef<HTMLDivElement>(null);
  const marks = picked && marksFor(picked.choice, picked.wish);

  function pick(choice: Choice | undefined): void {
    setPicked(choice && { choice, wish: { action: "keep", all: !choice.one }, round: (picked?.round ?? 0) + 1 });
  }
  const isBlank = side === "text" && text === "";
  return (
    <div className="stack tight try-details">
      <Segmented
        small
        label="Part of the call"
        options={sides}
        value={side}
        onChange={(to) => {
          setSide(to);
          pick(undefined);
        }}
      />
      <div ref={viewer} className="stack tight">
        {side === "tree" && tree && (
          <ReplyTree root={tree} marks={marks} onPick={(node) => pick(chooseNode(node, reading))} />
        )}
        {side === "text" && !isBlank && (
          <SelectableText
            label={isCommand ? "Output of the command" : "Text of the reply"}
            {...{ text, marks }}
            onSelect={(span) => pick(chooseText(text, span))}
          />
        )}
        {side === "headers" && (
          <HeaderList {...{ headers, marks }} onPick={(index) => pick(chooseHeader(headers, index))} />
        )}
        {side === "errors" && <ShownText label="Standard error" text={stderr?.text ?? ""} end />}
        {side === "request" && <Request call={call} />}
      </div>
      {isBlank && <p className="help">{whyBlank(body, isCommand)}</p>}
      {side === "text" && !isBlank && body?.cut && <p className="help">It is too long, so only its start is here.</p>}
      {!picked && !isBlank && HINTS[side] && <p className="help">{HINTS[side]}</p>}
      {picked && (
        <Suggestion
          key={picked.round}
          {...{ doc, call }}
          choice={picked.choice}
          wish={picked.wish}
          onWish={(wish) => setPicked({ ...picked, wish })}
          onClose={() => {
            viewer.current?.querySelector<HTMLElement>("[tabindex='0'], textarea, button")?.focus();
            pick(undefined);
          }}
        />
      )}
    </div>
  );
}

function whyBlank(body: ReplyEvent["body"], isCommand: boolean): string {
  if (!body) return "It is not shown, since it may hold a secret that no rule has found.";
  if (body.cut) return "It is not text, so it cannot be shown.";
  return isCommand ? "The command printed nothing." : "The reply has no body.";
}

function Request({ call: { kind, line, headers, body } }: Pick<DetailsProps, "call">): ReactNode {
  return (
    <>
      <ShownText label={kind === "command" ? "Command" : "Method and URL"} text={line} />
      {headers.length > 0 && <Pairs pairs={headers} />}
      {body && body.text !== "" && <ShownText label="Body of the request" text={body.text} />}
    </>
  );
}

function HeaderList(props: { headers: Headers; marks?: Marks; onPick: (index: number) => void }): ReactNode {
  return (
    <div role="group" aria-label="Headers of the reply" className="try-viewer try-headers mono">
      {props.headers.map(([name, value], index) => (
        <button key={index} type="button" onClick={() => props.onPick(index)}>
          <span className="try-key">{name}:</span>{" "}
          {props.marks?.headers?.includes(index) ? <mark>{shortened(value)}</mark> : shortened(value)}
        </button>
      ))}
    </div>
  );
}
