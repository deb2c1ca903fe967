import { type ComponentType, type LazyExoticComponent, lazy } from "react";
import { reachable } from "../api/session.js";

/** A browser never asks again for a module that it has failed to get, so this waits until the host answers. */
export function lazyPart<Props>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): LazyExoticComponent<ComponentType<Props>> {
  return lazy(() => hostAnswers().then(load));
}

async function hostAnswers(): Promise<void> {
  try {
    await fetch("/healthz");
  } catch {
    // HostWatch goes on asking.
    reachable.set(false);
    await new Promise<void>((resolve) => {
      const stop = reachable.subscribe(() => {
        stop();
        resolve();
      });
    });
  }
}
