import { ChevronRight } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useMemo, useState } from "react";
import { count } from "../ui/words.js";
import type { Marks } from "./suggest/choice.js";
import type { ReplyNode } from "./suggest/reply-node.js";
import { PAGE, type TreeRow, openAtFirst, rowsOf } from "./tree-rows.js";
import { shortened } from "./words.js";

interface TreeProps {
  readonly root: ReplyNode;
  readonly marks?: Marks;
  readonly onPick: (node: ReplyNode) => void;
}

/** Its rows are made on demand and a page at a time, which a collection that is built beforehand could not do. */
export function ReplyTree({ root, marks, onPick }: TreeProps): ReactNode {
  const [opened, setOpened] = useState(() => openAtFirst(root));
  const [focused, setFocused] = useState(0);
  const rows = useMemo(() => rowsOf(root, opened), [root, opened]);
  const show = (node: ReplyNode, children: number): void => setOpened(new Map(opened).set(node.id, children));
  const isOpen = ({ id }: ReplyNode): boolean => Boolean(opened.get(id));
  const toggle = (node: ReplyNode): void => show(node, isOpen(node) ? 0 : PAGE);

  function act({ node, rest, position }: TreeRow): void {
    if (rest !== undefined) return show(node, position - 1 + PAGE);
    if (node.kind === "element") return toggle(node);
    if (node.size > 0 && !isOpen(node)) toggle(node);
    onPick(node);
  }
  function onKeyDown(event: KeyboardEvent<HTMLElement>, row: TreeRow, index: number): void {
    const { node, level, rest } = row;
    const go = (to: number): void =>
      (event.currentTarget.parentElement?.children[to] as HTMLElement | undefined)?.focus();
    const isBranch = rest === undefined && node.size > 0;
    const action = new Map([
      ["ArrowDown", () => go(index + 1)],
      ["ArrowUp", () => go(index - 1)],
      ["Home", () => go(0)],
      ["End", () => go(rows.length - 1)],
      ["ArrowRight", () => (isBranch && !isOpen(node) ? toggle(node) : go(index + Number(isBranch)))],
      [
        "ArrowLeft",
        () =>
          isBranch && isOpen(node)
            ? toggle(node)
            : go(rows.findLastIndex((each, at) => at < index && each.level < level)),
      ],
      ["Enter", () => act(row)],
      [" ", () => act(row)],
    ]).get(event.key);
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  return (
    <div role="tree" aria-label="Values of the reply" className="try-viewer try-tree mono">
      {rows.map((row, index) => {
        const { node, level, position, rest } = row;
        const isBranch = rest === undefined && node.size > 0;
        const isMarked = rest === undefined && marks?.hasNode?.(node) === true;
        return (
          <div
            // The first of the rest takes the place of their row, and so keeps the focus.
            key={rest === undefined ? node.id : `${node.id}.${position - 1}`}
            role="treeitem"
            aria-level={level}
            aria-posinset={position}
            aria-setsize={rest === undefined ? (node.parent?.size ?? 1) : node.size}
            aria-expanded={isBranch ? isOpen(node) : undefined}
            aria-selected={isMarked}
            tabIndex={index === Math.min(focused, rows.length - 1) ? 0 : -1}
            style={{ paddingLeft: `${Math.min(level, 16) * 12 - 8}px` }}
            onFocus={() => setFocused(index)}
            onClick={() => act(row)}
            onKeyDown={(event) => onKeyDown(event, row, index)}
          >
            <span
              className="try-twist"
              onClick={
                isBranch
                  ? (event) => {
                      event.stopPropagation();
                      toggle(node);
                    }
                  : undefined
              }
            >
              {isBranch && <ChevronRight aria-hidden />}
            </span>
            {rest === undefined ? (
              <Value node={node} isMarked={isMarked} />
            ) : (
              <span className="try-more">Show more of the other {rest.toLocaleString("en")}</span>
            )}
          </div>
        );
      })}
    </div>
  );
}

function Value({ node, isMarked }: { readonly node: ReplyNode; readonly isMarked: boolean }): ReactNode {
  const { label, kind, size, text = "" } = node;
  const shown = {
    string: text === "" ? "empty" : shortened(text),
    literal: shortened(text),
    null: "null",
    object: `{ ${count(size, "member")} }`,
    list: `[ ${count(size, "item")} ]`,
    element: "",
  }[kind];
  const tone = kind === "literal" ? "try-literal" : kind === "string" && text !== "" ? "try-string" : "muted";
  return (
    <span className="truncate">
      <span className="try-key">
        {shortened(label, 80)}
        {shown && ":"}
      </span>{" "}
      {isMarked ? <mark>{shown || "…"}</mark> : <span className={tone}>{shown}</span>}
    </span>
  );
}
