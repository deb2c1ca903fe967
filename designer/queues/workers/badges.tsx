import type { ReactNode } from "react";
import type { WorkerStatus } from "../../../runtime/protocol/index.js";
import { Badge } from "../../ui/feedback.js";
import { capital } from "../../ui/words.js";

const TONES = { up: "good", stopped: "neutral", lost: "error" } as const;

export function WorkerState({ worker: { state } }: { readonly worker: WorkerStatus }): ReactNode {
  return <Badge tone={TONES[state]}>{capital(state)}</Badge>;
}

export function roleOf({ role, onDuty }: WorkerStatus): string {
  return onDuty ? "Host, on duty" : capital(role);
}
