export type JsonValue = string | boolean | null | JsonNumber | JsonValue[] | JsonObject;

/** It inherits nothing, so every name that can be read from it is a member. */
export interface JsonObject {
  [name: string]: JsonValue;
}

/** A number as it was written. The digits are private, so no walk over properties finds them. */
export class JsonNumber {
  readonly #digits: string;

  constructor(digits: string) {
    this.#digits = digits;
  }

  get digits(): string {
    return this.#digits;
  }
}

export function isContainer(value: JsonValue): value is JsonValue[] | JsonObject {
  return typeof value === "object" && value !== null && !(value instanceof JsonNumber);
}

export function isObject(value: JsonValue): value is JsonObject {
  return isContainer(value) && !Array.isArray(value);
}

/** A string as it is; anything else as JSON. */
export function toText(value: JsonValue): string {
  return typeof value === "string" ? value : toJson(value);
}

export function toJson(value: JsonValue): string {
  if (value instanceof JsonNumber) return value.digits;
  if (Array.isArray(value)) return `[${value.map(toJson).join(",")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}:${toJson(member)}`);
  return `{${members.join(",")}}`;
}
