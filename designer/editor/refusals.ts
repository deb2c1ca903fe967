import { Refusal } from "../../runtime/definitions/index.js";
import { notify } from "../ui/feedback.js";
import { sentence } from "../ui/words.js";

/** Any edit can be refused, and has then changed nothing. This says why, unless its form does. Gives its own stop. */
export function reportRefusals(): () => void {
  const stop = new AbortController();
  function report(event: Event, error: unknown): void {
    if (!(error instanceof Refusal)) return;
    event.preventDefault();
    notify(sentence(`Nothing was changed: ${error.explanation}`), "error");
  }
  addEventListener("error", (event) => report(event, event.error), { signal: stop.signal });
  addEventListener("unhandledrejection", (event) => report(event, event.reason), { signal: stop.signal });
  return () => stop.abort();
}
