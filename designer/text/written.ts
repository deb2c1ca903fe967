import { Refusal } from "../../runtime/definitions/index.js";

/** YAML or JSON source at the left margin. It is inserted with its comments and quoting. */
export class Verbatim {
  constructor(readonly yaml: string) {}
}

/** Valid JSON. It is written as YAML, numbers with their digits. */
export class JsonText {
  constructor(readonly json: string) {
    try {
      JSON.parse(json);
    } catch (error) {
      throw new Refusal(`this is not valid JSON: ${(error as Error).message}`);
    }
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
