import { Secrets } from "../expressions/index.js";

export type Mask = (text: string) => string;

export function masking(known: readonly string[]): Mask {
  const secrets = new Secrets();
  for (const secret of known) secrets.add(secret);
  return (text) => secrets.mask(text);
}
