// As many bytes as can be a function's arguments at once.
const CHUNK = 8192;

/** Of the text's UTF-8 bytes, after `padding` zero bytes. */
export function base64(text: string, padding = 0): string {
  const bytes = new TextEncoder().encode("\0".repeat(padding) + text);
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK) binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}
