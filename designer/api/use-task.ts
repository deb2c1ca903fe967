import { useCallback, useEffect, useState } from "react";
import { hasStatus } from "./request.js";
import { reachable } from "./session.js";

export interface Loaded<T> {
  /** It stays during a reload. */
  readonly value?: T;
  readonly error?: Error;
  readonly reload: () => void;
}

/** Runs `load` whenever it changes, so it must be stable. It runs again when a host that was away is back. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>): Loaded<T> {
  const [result, setResult] = useState<{ by: unknown; value?: T; error?: Error }>();
  const [round, setRound] = useState(0);
  const reload = useCallback(() => setRound((last) => last + 1), []);
  useEffect(() => {
    const stop = new AbortController();
    load(stop.signal).then(
      (value) => stop.signal.aborted || setResult({ by: load, value }),
      (error: unknown) => stop.signal.aborted || setResult({ by: load, error: error as Error }),
    );
    return () => stop.abort();
  }, [load, round]);
  const { value, error } = result?.by === load ? result : {};
  const missedHost = hasStatus(error, 0);
  useEffect(() => {
    if (missedHost) return reachable.subscribe(reload);
    return undefined;
  }, [missedHost, reload]);
  return { value, error, reload };
}

export interface Task<Args extends unknown[]> {
  readonly run: (...args: Args) => void;
  readonly busy: boolean;
  readonly error?: Error;
}

/** Something that a button starts. */
export function useTask<Args extends unknown[]>(action: (...args: Args) => Promise<unknown>): Task<Args> {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  function run(...args: Args): void {
    if (state.busy) return;
    setState({ busy: true });
    action(...args).then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, error: error as Error }),
    );
  }
  return { ...state, run };
}
