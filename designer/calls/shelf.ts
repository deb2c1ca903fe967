// Choosing another kind of call, body, login or attribute takes the old one out of the plug-in. It waits on a shelf, so
// that choosing it again brings it back. The shelf is stored with the draft, and is a part of what undo takes back.
import type { Editor } from "../draft/editor.js";
import { anchorOf } from "../draft/held.js";
import { ownKey } from "../draft/own-key.js";
import type { Shelved } from "../draft/shelved.js";
import type { Spot } from "../draft/spot.js";
import { type Path, Verbatim, type Written, startsWith } from "../text/index.js";

interface Shape {
  readonly at: Spot;
  /** Tells apart the shapes that one key can have. */
  readonly variant?: string;
}

/** Puts `from` away, and writes `to` in its place: as it last was, or else `fresh`. */
export function exchange(editor: Editor, from: Shape | undefined, to: Shape | undefined, fresh?: Written): void {
  editor.batch(() => {
    if (from) {
      shelve(editor, from);
      if (!to || (from.at.key !== to.at.key && to.at.read() !== undefined)) from.at.write(undefined);
      else if (from.at.key !== to.at.key) from.at.rename(String(to.at.key));
    }
    if (to) bringBack(editor, to, fresh);
  });
}

export function shelve(editor: Editor, shape: Shape): void {
  const { doc, held, shelved } = editor.state;
  const { path } = shape.at;
  const isWithin = ({ at }: { at: Path }): boolean => startsWith(at, path);
  const relative = <Placed extends { at: Path }>(each: Placed): Placed => ({ ...each, at: each.at.slice(path.length) });
  const entry: Shelved = {
    at: placeOf(shape),
    yaml: doc.copy(path)?.yaml,
    held: held.filter(isWithin).map(relative),
    shelved: shelved.filter(isWithin).map(relative),
  };
  editor.change({
    held: held.filter((each) => !isWithin(each)),
    shelved: [...shelved.filter((each) => !isWithin(each) && !isOf(shape, each)), entry],
  });
}

export function bringBack(editor: Editor, shape: Shape, fresh?: Written): void {
  const old = editor.state.shelved.find((each) => isOf(shape, each));
  shape.at.write(old?.yaml === undefined ? fresh : new Verbatim(old.yaml));
  if (!old) return;
  const { held, shelved } = editor.state;
  const { path } = shape.at;
  const absolute = <Placed extends { at: Path }>(each: Placed): Placed => ({ ...each, at: [...path, ...each.at] });
  editor.change({
    held: [...held, ...old.held.map(absolute)],
    shelved: [...shelved.filter((each) => each !== old), ...old.shelved.map(absolute)],
  });
}

/** Beside its key, so that it stays when that is renamed or removed. */
function placeOf({ at, variant = "" }: Shape): Path {
  return at.path.with(-1, ownKey(`${at.key} ${variant}`));
}

function isOf(shape: Shape, { at }: Shelved): boolean {
  return anchorOf(at) === anchorOf(placeOf(shape));
}
