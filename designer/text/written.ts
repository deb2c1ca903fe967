import { readJson } from "./json-reader.js";

/** YAML or JSON source at the left margin. It is inserted with its comments and quoting. */
export class Verbatim {
  constructor(readonly yaml: string) {}
}

/** JSON that is written as YAML, with its types and its digits. If it is not valid, a Refusal says where and why. */
export class JsonText {
  constructor(readonly json: string) {
    readJson(json);
  }
}

export type Written =
  | string
  | number
  | boolean
  | null
  | Verbatim
  | JsonText
  | readonly Written[]
  | { readonly [key: string]: Written | undefined };
