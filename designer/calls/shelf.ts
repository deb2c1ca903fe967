// Choosing another kind of call, body or login takes the old one out of the plug-in. It waits here, for as long as the
// plug-in is open, so that choosing it again brings it back.
import type { Editor } from "../draft/editor.js";
import { type Held, anchorOf } from "../draft/held.js";
import type { Spot } from "../draft/spot.js";
import { type Written, startsWith } from "../text/index.js";

interface Shelved {
  readonly value: Written | undefined;
  /** Their paths start at the value. */
  readonly held: readonly Held[];
}

interface Shape {
  readonly at: Spot;
  /** Tells apart the shapes that one key can have. */
  readonly variant?: string;
}

const shelves = new WeakMap<Editor, Map<string, Shelved>>();

/** Puts `from` away, and writes `to` in its place: as it last was, or else `fresh`. */
export function exchange(editor: Editor, from: Shape | undefined, to: Shape | undefined, fresh?: Written): void {
  const shelf = shelves.get(editor) ?? new Map<string, Shelved>();
  shelves.set(editor, shelf);
  editor.batch(() => {
    if (from) {
      const { doc, held } = editor.state;
      const { path } = from.at;
      const within = held.filter(({ at }) => startsWith(at, path));
      shelf.set(labelOf(from), {
        value: doc.copy(path),
        held: within.map((each) => ({ ...each, at: each.at.slice(path.length) })),
      });
      editor.change({ held: held.filter((each) => !within.includes(each)) });
      if (!to || (from.at.key !== to.at.key && to.at.read() !== undefined)) from.at.write(undefined);
      else if (from.at.key !== to.at.key) from.at.rename(String(to.at.key));
    }
    if (!to) return;
    const old = shelf.get(labelOf(to));
    to.at.write(old?.value ?? fresh);
    const restored = old?.held.map((each) => ({ ...each, at: [...to.at.path, ...each.at] })) ?? [];
    if (restored.length > 0) editor.change({ held: [...editor.state.held, ...restored] });
  });
}

/** Keeps what is shelved with its step, when a list of steps changes. */
export function followSteps(list: Spot, indexAfter: (index: number) => number | undefined): void {
  const shelf = shelves.get(list.editor);
  if (!shelf) return;
  const { path } = list;
  const followed = [...shelf].flatMap(([label, shelved]): [string, Shelved][] => {
    const at = JSON.parse(label) as Spot["path"];
    if (!startsWith(at, path)) return [[label, shelved]];
    const index = indexAfter(Number(at[path.length]));
    return index === undefined ? [] : [[anchorOf(at.with(path.length, index)), shelved]];
  });
  shelves.set(list.editor, new Map(followed));
}

function labelOf({ at, variant }: Shape): string {
  return anchorOf([...at.path, variant ?? ""]);
}
