/** One value of a JSON or XML reply. Children are made on demand, so a large reply costs only what is shown of it. */
export interface ReplyNode {
  readonly parent?: ReplyNode;
  /** Unique in its reply. */
  readonly id: string;
  readonly label: string;
  /** The member's or element's own name. An item of a list has none. */
  readonly name?: string;
  readonly kind: "string" | "literal" | "null" | "object" | "list" | "element";
  /** What a rule keeps of it. Null, and an element with elements in it, have nothing to keep. */
  readonly text?: string;
  /** Its part of a selector. */
  readonly step: string;
  /** For one of a list or of repeated elements: the part that takes them all. */
  readonly everyStep?: string;
  /** The parts that find it, alone or with others. */
  readonly foundBy: readonly string[];
  /** It is the root of XML that travels as its parent's text. */
  readonly isInner?: boolean;
  readonly size: number;
  child(index: number): ReplyNode;
}

export function idOf(parent: ReplyNode, index: number): string {
  return `${parent.id}.${index}`;
}

/** From the root down to `node`. */
export function lineageOf(node: ReplyNode): ReplyNode[] {
  return node.parent ? [...lineageOf(node.parent), node] : [node];
}

/** Makes each child once. */
export function once(make: (index: number) => ReplyNode): ReplyNode["child"] {
  const made: ReplyNode[] = [];
  return (index) => (made[index] ??= make(index));
}
