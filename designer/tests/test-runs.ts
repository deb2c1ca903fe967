import type { TestReport } from "../../runtime/protocol/index.js";
import { requestJson } from "../api/request.js";
import type { Content, Editor } from "../draft/editor.js";
import { Store } from "../ui/store.js";
import { Missed } from "./coverage.js";
import { testFilesOf } from "./test-files.js";

/** A report, with the draft that it is about. */
export interface TestRun extends Pick<Content, "doc" | "files"> {
  readonly report: TestReport;
  readonly missed: Missed;
}

interface RunsState {
  readonly busy: boolean;
  readonly last?: TestRun;
  readonly error?: Error;
}

const byEditor = new WeakMap<Editor, TestRuns>();

/** The last run of an open plug-in's tests. It outlasts the pane, for the marks in the step editor. */
export class TestRuns extends Store<RunsState> {
  readonly #editor: Editor;
  #running: AbortController | undefined;

  private constructor(editor: Editor) {
    super({ busy: false });
    this.#editor = editor;
  }

  static of(editor: Editor): TestRuns {
    const runs = byEditor.get(editor) ?? new TestRuns(editor);
    byEditor.set(editor, runs);
    return runs;
  }

  /** It takes the place of a run that is under way. */
  async run(): Promise<void> {
    this.#running?.abort();
    const { signal } = (this.#running = new AbortController());
    const { doc, files } = this.#editor.state;
    if (testFilesOf(files).length === 0) {
      this.set({ busy: false });
      return;
    }
    this.set({ busy: true, last: this.state.last });
    try {
      const body = { draft: this.#editor.sources };
      const report = await requestJson<TestReport>("POST", "/drafts/test", { body, signal });
      if (!signal.aborted) this.set({ busy: false, last: { doc, files, report, missed: new Missed(doc, report) } });
    } catch (error) {
      if (!signal.aborted) this.set({ busy: false, last: this.state.last, error: error as Error });
    }
  }
}

export function haveSameTests(a: Content["files"], b: Content["files"]): boolean {
  return a === b || testFilesOf({ ...a, ...b }).every((path) => a[path] === b[path]);
}
