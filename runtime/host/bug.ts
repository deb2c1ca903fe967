/** What a log may say of an unexpected error. Its message is left out: it can quote a job's secret. */
export function describeBug(error: unknown): { error: string; code?: string; stack: string[] } {
  if (!(error instanceof Error)) return { error: typeof error, stack: [] };
  const frames = (error.stack ?? "").replace(error.message, "").split("\n");
  const stack = frames.filter((line) => /^\s+at /.test(line)).map((line) => line.trim());
  return { error: error.name, code: (error as NodeJS.ErrnoException).code, stack };
}
