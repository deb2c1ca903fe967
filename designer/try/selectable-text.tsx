import { ChevronLeft, ChevronRight } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { IconButton } from "../ui/button.js";
import type { Marks, Span } from "./suggest/choice.js";
import { offsetIn, pagesOf, shownPart } from "./text-pages.js";

interface TextProps {
  readonly label: string;
  readonly text: string;
  readonly marks?: Marks;
  readonly onSelect: (span: Span) => void;
}

/** A selection that grows key by key is judged once it rests. */
const PAUSE = 200;

/** A text area lies over the highlights. It refuses edits but is not `readonly`, since that would take away its caret. */
export function SelectableText({ label, text, marks, onSelect }: TextProps): ReactNode {
  const pages = useMemo(() => pagesOf(text), [text]);
  const [number, setNumber] = useState(0);
  const page = pages[number] ?? [0, 0];
  const [start, end] = page;
  const turn = (by: number): void => setNumber((number + by + pages.length) % pages.length);
  const selected = useRef("");
  const timer = useRef<number>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  const pieces: ReactNode[] = [];
  let read = start;
  for (const [from, to] of marks?.spans ?? []) {
    if (to <= read || from >= end) continue;
    const span = [Math.max(from, read), Math.min(to, end)] as const;
    pieces.push(shownPart(text, [read, span[0]]), <mark key={from}>{shownPart(text, span)}</mark>);
    read = span[1];
  }
  return (
    <>
      <div className="try-viewer" key={number}>
        <div className="try-text mono">
          <pre aria-hidden>
            {pieces}
            {shownPart(text, [read, end])}{" "}
          </pre>
          <textarea
            ref={refuseEdits}
            aria-label={label}
            aria-readonly
            inputMode="none"
            spellCheck={false}
            value={shownPart(text, page)}
            onChange={() => undefined}
            onSelect={({ currentTarget: { selectionStart, selectionEnd } }) => {
              const span = [offsetIn(text, start, selectionStart), offsetIn(text, start, selectionEnd)] as const;
              // The event also comes when the focus returns.
              if (selected.current === span.join()) return;
              selected.current = span.join();
              clearTimeout(timer.current);
              if (selectionEnd > selectionStart) timer.current = window.setTimeout(() => onSelect(span), PAUSE);
            }}
          />
        </div>
      </div>
      {pages.length > 1 && (
        <div className="row">
          <p className="help grow">
            Part {number + 1} of {pages.length}
          </p>
          <IconButton small label="Previous part" icon={ChevronLeft} onPress={() => turn(-1)} />
          <IconButton small label="Next part" icon={ChevronRight} onPress={() => turn(1)} />
        </div>
      )}
    </>
  );
}

/** React's own event of this name leaves out deletions. */
function refuseEdits(area: HTMLTextAreaElement | null): void {
  area?.addEventListener("beforeinput", (event) => event.preventDefault());
}
