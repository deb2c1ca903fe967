import type { TryEvent, TryRequest } from "../../runtime/protocol/index.js";
import { ApiError, request } from "./request.js";

export type TryEnding = Extract<TryEvent, { type: "ended" }>;

/** Runs a draft on the host, and waits for its recording too. Throws ApiError, also if the host is lost before the end. */
export async function tryDraft(
  body: TryRequest,
  { onEvent, signal }: { onEvent?: (event: TryEvent) => void; signal?: AbortSignal } = {},
): Promise<TryEnding> {
  const response = await request("POST", "/drafts/try", { body, signal });
  let ending: TryEnding | undefined;
  for await (const line of linesOf(response)) {
    if (!line.startsWith("data:")) continue;
    const event = JSON.parse(line.slice("data:".length)) as TryEvent;
    onEvent?.(event);
    if (event.type === "ended") ending = event;
    if (event.type === (body.record === undefined ? "ended" : "recorded")) break;
  }
  if (ending) return ending;
  signal?.throwIfAborted();
  throw new ApiError(0, "The host was lost before the run ended. What it had started may still be running.");
}

/** A broken connection just ends them. */
async function* linesOf({ body }: Response): AsyncGenerator<string> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let unfinished = ""; ;) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) return;
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}
