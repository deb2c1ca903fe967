const LONGEST = 60;

/** A value as a message shows it: in quotes, on one line and not too long to read. */
export function quote(value: string): string {
  const shown = value.length > LONGEST ? `${value.slice(0, LONGEST)}…` : value;
  return `"${shown.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
}
