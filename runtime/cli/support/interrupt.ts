const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
// Under npm one Ctrl-C arrives twice, from the terminal and from npm. A second abort would stop the clean-up.
const ECHO_WINDOW = 500;

/** Calls `action` for each signal to stop, until the function that this gives is called. */
export function onInterrupt(action: () => void): () => void {
  let last = -Infinity;
  const listener = (): void => {
    if (performance.now() - last > ECHO_WINDOW) action();
    last = performance.now();
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}
