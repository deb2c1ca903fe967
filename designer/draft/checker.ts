import type { Editor } from "./editor.js";
import type { Finding } from "./finding.js";

const PAUSE = 200;

/** Checks the text whenever typing pauses, in a worker, so that a keystroke never waits for it. Gives its own stop. */
export function keepChecked(editor: Editor): () => void {
  const worker = new Worker(new URL("./check.worker.ts", import.meta.url), { type: "module" });
  let sent: string | undefined;
  let busy = false;
  let timer: number | undefined;

  function send(): void {
    const { text } = editor.state.doc;
    if (busy || text === editor.findings.state.text) return;
    [busy, sent] = [true, text];
    worker.postMessage(text);
  }
  function receive(found: readonly Finding[]): void {
    busy = false;
    if (sent === editor.state.doc.text) editor.findings.report(sent, found);
    else sendSoon();
  }
  function sendSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(send, PAUSE);
  }

  worker.onmessage = ({ data }: MessageEvent<Finding[]>) => receive(data);
  worker.onerror = () =>
    receive([
      { severity: "warning", message: "this browser could not check the plug-in", fix: "Reload the page.", at: [] },
    ]);
  const unsubscribe = editor.subscribe(sendSoon);
  send();
  return () => {
    unsubscribe();
    clearTimeout(timer);
    worker.terminate();
  };
}
