// The pieces of a sentence that is made of controls.
import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";
import type { Written } from "../text/index.js";
import { Button, IconButton } from "../ui/button.js";
import { Menu, type MenuEntry } from "../ui/menu.js";
import "./rules.css";

interface RowProps {
  /** The word that joins it to the sentence, in a column of its own. */
  readonly lead: string;
  readonly label: string;
  readonly anchor?: string;
  /** At its right edge. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Row({ lead, label, anchor, actions, children }: RowProps): ReactNode {
  return (
    <div role="group" aria-label={label} className="rules-row" data-anchor={anchor}>
      <span className="rules-lead">{lead}</span>
      <div className="rules-body">{children}</div>
      {actions}
    </div>
  );
}

/** Words and fields that wrap. The problems of those fields show below it. */
export function Line({ children }: { readonly children: ReactNode }): ReactNode {
  return <div className="rules-line">{children}</div>;
}

export function AddMenu(props: {
  readonly label: string;
  readonly entries: readonly (MenuEntry | false | undefined)[];
}): ReactNode {
  return (
    <Menu entries={props.entries}>
      <Button variant="quiet" small icon={Plus} className="rules-add">
        {props.label}
      </Button>
    </Menu>
  );
}

export function RemoveButton({ label, onPress }: { readonly label: string; readonly onPress: () => void }): ReactNode {
  return <IconButton small icon={X} label={label} onPress={onPress} />;
}

/** Removes them in one step. The focus goes to what is left around the first. */
export function remove(first: Spot, ...others: readonly Spot[]): void {
  const { editor, path } = first;
  editor.batch(() => [first, ...others].forEach((spot) => spot.write(undefined)));
  editor.view.reveal(path.slice(0, -1));
}

/** Adds an entry after the others of its map, where the sentence goes on. A test is also judged in that order. */
export function append(entry: Spot, value: Written): void {
  const { editor, parent } = entry;
  editor.batch(() => {
    entry.write(value);
    const keys = editor.state.doc.keysAt(entry.path.slice(0, -1));
    const index = keys.indexOf(String(entry.key));
    if (index >= 0 && index < keys.length - 1) parent?.move(index, keys.length - 1);
  });
}

/** Writes it, and moves the focus to its field. */
export function start(spot: Spot, value: Written): void {
  spot.editor.batch(() => spot.write(value));
  spot.editor.view.reveal(spot.path);
}
