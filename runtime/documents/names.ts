export const LONGEST_NAME = 200;

export interface Key {
  readonly kind: string;
  readonly name: string;
}

/** Such as `job/sales/export`. */
export function idOf({ kind, name }: Key): string {
  return `${kind}/${name}`;
}

/** Why a document cannot have this name. */
export function faultInName(name: string): string | undefined {
  if (name.length > 2 * LONGEST_NAME || Array.from(name).length > LONGEST_NAME)
    return `a name has at most ${LONGEST_NAME} characters`;
  if (/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(name)) return "a name cannot hold a control character";
  const segments = name.split("/");
  if (segments.some((segment) => segment.trim() === ""))
    return 'a name, and each part of it between "/", cannot be empty';
  if (segments.some((segment) => segment === "." || segment === "..")) return 'no part of a name can be "." or ".."';
  return undefined;
}

/** Empty for a name in no folder. */
export function folderOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf("/")));
}

/** From the outside in: `a/b/c` lies in ``, `a` and `a/b`. */
export function foldersAround(name: string): string[] {
  return name.split("/").map((_, depth, segments) => segments.slice(0, depth).join("/"));
}
