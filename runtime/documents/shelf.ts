// What a plan needs to know of the documents that are already stored.
import type { Flags } from "../definitions/index.js";
import type { Files } from "./files.js";
import type { Key } from "./names.js";

/** What is known of a revision without opening it. */
export interface Facts extends Flags {
  /** It is a shared alert, or has the key `alerts`. */
  readonly hasAlerts?: true;
  /** Of a queue. */
  readonly hasVariables?: true;
  /** The plug-in whose attributes it sets. */
  readonly plugin?: string;
  /** The account that a job or a folder names. */
  readonly account?: string;
  /** Attributes' names: those that a plug-in calls secret, or those that were secret when this was stored. */
  readonly secrets: readonly string[];
}

/** A revision, with its secrets in clear. */
export interface Content {
  readonly json: string;
  /** Its YAML. A document with secrets has none, since a comment could repeat one. */
  readonly text?: string;
  readonly files?: Files;
}

/** The current revision of a document. */
export interface Head extends Key {
  readonly id: number;
  readonly number: number;
  /** Of its content, in characters. */
  readonly size: number;
  readonly facts: Facts;
}

export type Search =
  | { readonly named: readonly Key[] }
  | { readonly using: readonly Key[] }
  /** Some thousands of the jobs and folders that these name, or that start these, and so on from those. */
  | { readonly chain: "named" | "starters"; readonly from: readonly Key[] }
  /** In this folder, at any depth. */
  | { readonly kind: string; readonly below: string }
  | { readonly kind: string; readonly folders: readonly string[] };

export interface Shelf {
  find(search: Search): Promise<Head[]>;
  open(heads: readonly Head[]): Promise<Content[]>;
  /** For suggestions. It need not give them all. */
  names(kind: string): Promise<string[]>;
}
