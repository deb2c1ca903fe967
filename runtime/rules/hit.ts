import type { Piece } from "../expressions/index.js";

/** One value that a selector found. */
export interface Hit {
  /** A string as it is, a number with its own digits, an object or list as JSON, an element's text. */
  readonly text: string;
  /** The value as JSON text, where it came from JSON. */
  readonly json?: string;
  /** Of a status: whether the call failed, which a SOAP fault makes it do at any status. */
  readonly failed?: boolean;
}

/** A hit in a JSON or XML document, or the document's root. */
export interface Element extends Hit {
  /** What `path` finds, in order and without nulls. A related path starts here; any other at the root. */
  select(path: readonly Piece[]): Element[];
}
