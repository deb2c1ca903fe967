/** What a shell searches when there is no PATH. Appending to nothing would take these away. */
export const STANDARD_PATH = "/usr/local/bin:/usr/bin:/bin";

/** By full path, because Windows looks for a bare name in the working folder first. */
export function systemProgram(name: string, systemRoot = "C:\\Windows"): string {
  return `${systemRoot}\\System32\\${name}`;
}
