import { useCallback } from "react";
import { faultInName } from "../../runtime/documents/index.js";
import { fetchRevisionNumber } from "../api/plugins.js";
import { route } from "../api/request.js";
import { useUser } from "../api/session.js";
import { useLoad } from "../api/use-task.js";
import { navigate } from "../app/router.js";
import { loadDraft } from "../draft/storage.js";

const PAUSE = 200;

/** What has a name already. A draft counts first, since it exists nowhere else. */
export type Holder = "draft" | "host" | "nobody";

export const TAKEN = {
  draft: "You already have a draft of this name.",
  host: "The host already has a plug-in of this name.",
  nobody: undefined,
};

export async function holderOf(user: string, name: string): Promise<Holder> {
  if (await loadDraft(user, name)) return "draft";
  return (await fetchRevisionNumber(name)) === undefined ? "nobody" : "host";
}

export function faultIn(name: string): string | undefined {
  return name === "" ? "Give it a name." : faultInName(name);
}

/** Asks whenever typing pauses. The holder is undefined until the answer is there. */
export function useHolder(name: string): { holder?: Holder; askAgain: () => void } {
  const user = useUser().name;
  const ask = useCallback(
    async (signal: AbortSignal) => {
      await new Promise((resolve) => setTimeout(resolve, PAUSE));
      return signal.aborted || faultIn(name) ? undefined : holderOf(user, name);
    },
    [user, name],
  );
  const { value, reload } = useLoad(ask);
  return { holder: value, askAgain: reload };
}

export function openPlugin(name: string): void {
  navigate(route`/plugins/${name}/steps`);
}
