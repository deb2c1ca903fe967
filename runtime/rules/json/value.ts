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

/** The number of a string's characters, a list's items or an object's members. */
export function sizeOf(value: JsonValue): JsonNumber | undefined {
  if (typeof value === "string") return new JsonNumber(String(Array.from(value).length));
  if (!isContainer(value)) return undefined;
  return new JsonNumber(String((Array.isArray(value) ? value : Object.keys(value)).length));
}

/** The text of a string, number or boolean. */
export function scalarText(value: JsonValue | undefined): string | undefined {
  return value === undefined || value === null || isContainer(value) ? undefined : toText(value);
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
