import { ArrowRight, Check, Clock, LoaderCircle, TriangleAlert } from "lucide-react";
import { type ReactNode, memo, useMemo, useState } from "react";
import { lazyPart } from "../app/lazy-part.js";
import { ROLES } from "../steps/parts.js";
import type { YamlText } from "../text/index.js";
import { Boundary } from "../ui/boundary.js";
import { Badge } from "../ui/feedback.js";
import { Messages, errorIf } from "../ui/field.js";
import { Toggle } from "./disclosure.js";
import { PartLink, SentRule } from "./part-link.js";
import { isRule, partAt } from "./places.js";
import type { Row } from "./timeline.js";
import { duration, shortened } from "./words.js";

const CallDetails = lazyPart(() => import("./call-details.js"));

interface CallRowProps {
  readonly doc: YamlText;
  readonly row: Row;
  readonly isLive: boolean;
  readonly startsOpen: boolean;
}

export const CallRow = memo(function CallRow({ doc, row, isLive, startsOpen }: CallRowProps): ReactNode {
  const { call, reply, changed, times, waited } = row;
  const [isOpen = startsOpen, setOpen] = useState<boolean>();
  const rules = useMemo(
    () => reply?.matched.map((at) => ({ ...at, path: partAt(doc, at) })).filter(({ path }) => isRule(path)) ?? [],
    [doc, reply],
  );
  const line = shortened(call.line.trim());
  return (
    <div role="group" aria-label={line} className="try-call">
      <Toggle isOpen={isOpen} onChange={setOpen}>
        {call.slot !== "main" && <span className="muted">{ROLES[call.slot].title}</span>}
        <span className="mono truncate grow" title={line}>
          {line.replace(/^([A-Z]+ )https?:\/\/[^/]+(?=\/)/, "$1")}
        </span>
        {times > 1 && <Badge tone="info">{times.toLocaleString("en")} times</Badge>}
        <Status row={row} isLive={isLive} />
      </Toggle>
      {(reply?.error !== undefined || rules.length + changed.length > 0 || waited) && (
        <div className="try-effects">
          <Messages problems={errorIf(reply?.error)} />
          {rules.map(({ path, unfound }, index) => (
            <p key={index}>
              {unfound ? (
                <TriangleAlert className="try-unfound" aria-hidden />
              ) : (
                <Check role="img" aria-label="Matched" />
              )}
              <PartLink {...{ doc, path }}>
                <SentRule {...{ doc, path }} />
                {unfound && (
                  <span className="try-unfound">
                    Nothing was found for <code>{unfound.join(", ")}</code>.
                  </span>
                )}
              </PartLink>
            </p>
          ))}
          {changed.map(([name, value]) => (
            <p key={name}>
              <ArrowRight role="img" aria-label="Kept" />
              <code>
                <span className="try-name">{name}</span> = {shortened(value)}
              </code>
            </p>
          ))}
          {waited && waited.ms > 0 && (
            <p className="muted">
              <Clock aria-hidden />
              {duration(waited.ms)} of waiting {waited.why}
            </p>
          )}
        </div>
      )}
      {isOpen && (
        <Boundary>
          <CallDetails {...{ doc, call, reply }} />
        </Boundary>
      )}
    </div>
  );
});

function Status({ row: { call, reply }, isLive }: Pick<CallRowProps, "row" | "isLive">): ReactNode {
  if (!reply)
    return isLive ? <LoaderCircle className="spin" role="img" aria-label="Waiting" /> : <Badge>No reply</Badge>;
  const { code, ms } = reply;
  const isCommand = call.kind === "command";
  const isGood = isCommand ? code === 0 : code !== undefined && code >= 200 && code < 300;
  return (
    <>
      <Badge tone={isGood ? "good" : "error"}>
        {code === undefined ? "No reply" : isCommand ? `Exit ${code}` : code}
      </Badge>
      <span className="muted try-time">{duration(ms)}</span>
    </>
  );
}
