const MARK = "\0";

/** A key that no document has. It gives a path to a field that edits no one value, for its problems and its held text. */
export function ownKey(name: string): string {
  return MARK + name;
}

export function isOwnKey(key: string): boolean {
  return key.startsWith(MARK);
}

/** Below an entry: the field for its name. */
export const NAME_FIELD = ownKey("key");
