/** Of the text's UTF-8 bytes, after `padding` zero bytes. */
export function base64(text: string, padding = 0): string {
  let binary = "\0".repeat(padding);
  for (const byte of new TextEncoder().encode(text)) binary += String.fromCharCode(byte);
  return btoa(binary);
}
