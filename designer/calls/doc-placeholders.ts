/** Our own `{{name}}` and `${NAME}` come first, so that nothing within them is taken. */
const PLACEHOLDER = /\{\{.*?(?:\}\}|$)|\$\{[^}]*\}|\{([\p{L}_][\p{L}\p{N}_-]*)\}|(?<=\/):([\p{L}_][\p{L}\p{N}_]*)/gu;

/** API documentation writes a value in a URL as `{id}` or `:id`. Gives the first, and the URL with all as templates. */
export function docPlaceholders(url: string): { written: string; meant: string; mended: string } | undefined {
  const found: { written: string; meant: string }[] = [];
  const mended = url.replace(PLACEHOLDER, (written, braced?: string, afterColon?: string) => {
    const name = braced ?? afterColon;
    if (name === undefined) return written;
    found.push({ written, meant: `{{${name}}}` });
    return `{{${name}}}`;
  });
  return found[0] && { ...found[0], mended };
}
