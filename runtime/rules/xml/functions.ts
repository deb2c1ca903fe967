export interface Signature {
  readonly least: number;
  readonly most: number;
  /** Whether its argument must be nodes. */
  readonly takesNodes?: boolean;
}

/** The functions of XPath 1.0. The library finds a wrong call only when it is made, which may be never. */
export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map([
  ["last", { least: 0, most: 0 }],
  ["position", { least: 0, most: 0 }],
  ["count", { least: 1, most: 1, takesNodes: true }],
  ["id", { least: 1, most: 1 }],
  ["local-name", { least: 0, most: 1, takesNodes: true }],
  ["namespace-uri", { least: 0, most: 1, takesNodes: true }],
  ["name", { least: 0, most: 1, takesNodes: true }],
  ["string", { least: 0, most: 1 }],
  ["concat", { least: 2, most: Infinity }],
  ["starts-with", { least: 2, most: 2 }],
  ["contains", { least: 2, most: 2 }],
  ["substring-before", { least: 2, most: 2 }],
  ["substring-after", { least: 2, most: 2 }],
  ["substring", { least: 2, most: 3 }],
  ["string-length", { least: 0, most: 1 }],
  ["normalize-space", { least: 0, most: 1 }],
  ["translate", { least: 3, most: 3 }],
  ["boolean", { least: 1, most: 1 }],
  ["not", { least: 1, most: 1 }],
  ["true", { least: 0, most: 0 }],
  ["false", { least: 0, most: 0 }],
  ["lang", { least: 1, most: 1 }],
  ["number", { least: 0, most: 1 }],
  ["sum", { least: 1, most: 1, takesNodes: true }],
  ["floor", { least: 1, most: 1 }],
  ["ceiling", { least: 1, most: 1 }],
  ["round", { least: 1, most: 1 }],
]);
