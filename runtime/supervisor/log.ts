export type Log = (message: string, details: Readonly<Record<string, unknown>>) => void;

/** One line in the form of the host's own log. */
export const logError: Log = (msg, details) => {
  process.stderr.write(`${JSON.stringify({ level: "error", time: new Date().toISOString(), ...details, msg })}\n`);
};
