import { DoorClosed, DoorOpen, type LucideIcon, Pause, Play, RotateCcw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type QueueAction, type QueueSummary, describeActor } from "../../runtime/protocol/index.js";
import { route } from "../api/request.js";
import { Button } from "../ui/button.js";
import { Badge, Notice } from "../ui/feedback.js";
import { clock } from "../ui/time.js";
import { capital } from "../ui/words.js";
import { ChangeDialog } from "./parts.js";

const TONES = { started: "good", starting: "warning", stopped: "warning", closed: "error" } as const;
const WHILE_SHUT = {
  stopped: "Its runs wait, and those that have begun go on.",
  closed: "It takes no new run: scheduled and triggered starts are missed. Runs that have begun go on.",
};

const ACTIONS: Record<QueueAction, { icon: LucideIcon; done: string; effect: string }> = {
  start: { icon: Play, done: "Started", effect: "Its waiting runs begin as soon as there is room." },
  stop: { icon: Pause, done: "Stopped", effect: WHILE_SHUT.stopped },
  open: {
    icon: DoorOpen,
    done: "Opened",
    effect: "It takes new runs again. Starts that were missed are not made up for.",
  },
  close: { icon: DoorClosed, done: "Closed", effect: WHILE_SHUT.closed },
  reset: { icon: RotateCcw, done: "Reset the counters of", effect: "They begin again from zero. No run is changed." },
};

export function QueueState({ queue: { state, disabled } }: { readonly queue: QueueSummary }): ReactNode {
  if (disabled) return <Badge>Disabled</Badge>;
  return <Badge tone={TONES[state]}>{state === "starting" ? "Awaits its worker" : capital(state)}</Badge>;
}

export function QueueButton({ name, action }: { readonly name: string; readonly action: QueueAction }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const [{ icon, done, effect }, label, isReset] = [ACTIONS[action], capital(action), action === "reset"];
  return (
    <>
      <Button icon={icon} small={isReset} onPress={() => setAsking(true)}>
        {label}
      </Button>
      {isAsking && (
        <ChangeDialog
          title={`${label} ${isReset ? "the counters of " : ""}${name}?`}
          action={isReset ? label : `${label} the queue`}
          danger={action === "close"}
          send={["POST", route`/queues/${name}/${action}`]}
          done={`${done} ${name}.`}
          onClose={() => setAsking(false)}
        >
          <p>{effect}</p>
        </ChangeDialog>
      )}
    </>
  );
}

/** All that keeps the queue as a whole from starting runs. */
export function QueueNotices({ queue }: { readonly queue: QueueSummary }): ReactNode {
  const { type, connected, memberCount } = queue;
  return (
    <>
      {(["closed", "stopped"] as const).map((shutter) => {
        const shut = queue[shutter];
        if (!shut) return null;
        const cause = `${capital(shutter)} by ${shut.by === null ? "its daily window" : describeActor(shut.by)}`;
        return (
          <Notice key={shutter} tone="warning">
            <strong>{`${cause}${shut.until === null ? "" : `, until ${clock(shut.until)}`}.`}</strong>{" "}
            {WHILE_SHUT[shutter]}
          </Notice>
        );
      })}
      {!connected && (type === "execution" || memberCount > 0) && (
        <Notice tone="warning">
          {type === "execution"
            ? "Its worker is not up"
            : queue.managed
              ? "No machine is up"
              : "No member's worker is up"}
          , so its runs wait.
        </Notice>
      )}
    </>
  );
}
