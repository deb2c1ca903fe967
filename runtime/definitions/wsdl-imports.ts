// Which files go with a WSDL. The command line and the designer must agree on them.

const IS_URL = /^[a-z][a-z\d+.-]+:/i;
const IMPORT =
  /<(?:[\w.-]+:)?(?:import|include|redefine)\s[^<>]*?\b(?:schemaL|l)ocation\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** A drive letter is no scheme. */
export function isUrl(location: string): boolean {
  return IS_URL.test(location);
}

/** The relative paths that a WSDL or a schema imports. */
export function importsOf(xml: string): string[] {
  return Array.from(withoutXmlComments(xml).matchAll(IMPORT), ([, double, single]) => double ?? single ?? "")
    .map((location) =>
      location
        .trim()
        .replaceAll("&amp;", "&")
        .replaceAll("\\", "/")
        .replace(/[?#].*/s, ""),
    )
    .filter((location) => location !== "" && !isUrl(location))
    .map(unescaped);
}

export function withoutXmlComments(xml: string): string {
  return xml.replace(/<!--.*?(-->|$)/gs, "");
}

/** A % that starts no escape is a part of the name. */
function unescaped(location: string): string {
  return location.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
