/** The members of a JSON object or a form that someone else wrote. */
export type Fields = Readonly<Record<string, unknown>>;

/** The parser's own complaint is dropped, because it quotes the text. */
export function jsonFields(text: string): Fields | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return typeof parsed === "object" && parsed !== null && !Array.isArray(parsed) ? (parsed as Fields) : undefined;
  } catch {
    return undefined;
  }
}

/** A field that is text, and not empty. */
export function textField(fields: Fields, name: string): string | undefined {
  const value = fields[name];
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** A status with a server's own words for it, on one line: `401 invalid_client (unknown client)`. */
export function describeStatus(status: number, code: string | undefined, description: string | undefined): string {
  // A description is left out rather than cut: half of a secret would not be recognised and masked.
  const brief = description && description.length <= 2000 ? `(${description})` : undefined;
  return [status, code, brief]
    .filter(Boolean)
    .join(" ")
    .replace(/[\r\n]+/g, " ");
}
