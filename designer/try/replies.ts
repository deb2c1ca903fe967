import type { Editor } from "../draft/editor.js";
import { anchorOf } from "../draft/held.js";
import type { Path, YamlText } from "../text/index.js";
import { follow } from "./follow.js";

const PAUSE = 250;

/** Keeps the view's `replies`, on which the forms of rules preview their selectors, with their calls when steps move. */
export class Replies {
  readonly #editor: Editor;
  /** The text that the anchors are places in. Undefined until there is a reply. */
  #doc: YamlText | undefined;

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  /** `bodies` are by the paths of their actions in `sent`. */
  add(sent: YamlText, bodies: readonly (readonly [Path, string])[]): void {
    if (bodies.length === 0) return;
    if (!this.#doc) {
      let timer: number | undefined;
      this.#editor.subscribe(() => {
        clearTimeout(timer);
        timer = window.setTimeout(() => this.#update([]), PAUSE);
      });
    }
    this.#update(this.#followed(bodies, sent));
  }

  #update(news: readonly (readonly [string, string])[]): void {
    const { view, state } = this.#editor;
    // Text that cannot be read says nothing of where the steps are.
    if (state.doc.data === undefined) return void (this.#doc ??= state.doc);
    const before = view.state.replies ?? {};
    const known = Object.entries(before).map(([anchor, text]) => [JSON.parse(anchor) as Path, text] as const);
    const replies = Object.fromEntries([...this.#followed(known, this.#doc ?? state.doc), ...news]);
    this.#doc = state.doc;
    if (Object.keys({ ...before, ...replies }).some((anchor) => before[anchor] !== replies[anchor]))
      view.update({ replies });
  }

  #followed(bodies: readonly (readonly [Path, string])[], from: YamlText): (readonly [string, string])[] {
    return bodies.flatMap(([path, text]) => {
      const now = follow(path, from.data, this.#editor.state.doc.data);
      return now ? [[anchorOf(now), text] as const] : [];
    });
  }
}
