import type * as z from "zod";
import type { Country, Day } from "../calendar/index.js";
import type { Place, TreeNode } from "../definitions/index.js";
import type { Plugin } from "../pipeline/index.js";
import type { Files } from "./files.js";
import type { Key } from "./names.js";

/** All that is special to one kind of document. */
export interface Kind<Definition = unknown> {
  readonly name: string;
  /** What messages call one. */
  readonly noun: string;
  readonly schema: z.ZodType;
  /** Checks what needs no other document. Problems go to the place's source. */
  read(place: Place): Definition | undefined;
  /** The documents that must exist for as long as this one does. */
  references?(definition: Definition): Reference[];
  /** Checks it against other documents: when it is written, and again when one that it refers to changes. */
  check?(document: Member<Definition>, world: World): void;
  /** It is checked against the others of its kind in its folder. */
  readonly hasNeighbours?: boolean;
  /** What it refers to is part of its meaning, so a change to that is also a change for those that use it. */
  readonly passesChangesOn?: boolean;
  /** Set if it gives values to a plug-in's attributes, which can be secret, or has secrets of its own. */
  readonly setter?: Setter;
  /** Set if it names files, which are stored with it and are part of its meaning. */
  readonly files?: FileUse<Definition>;
  /** The variables and files of the host that it reads. Only an administrator can write one that has any. */
  hostReads?(place: Place): Key[];
  /** Only an administrator can write or replace one that has this key, or one of these. */
  readonly adminKey?: string | readonly string[];
  /** The same for a key that lies deeper: it gives that key, if the document has one. */
  adminKeyIn?(document: TreeNode): string | undefined;
  /** Only an administrator can write or delete one. */
  readonly adminOnly?: boolean;
}

export interface Reference extends Key {
  /** Where the document names it. */
  readonly path: readonly PropertyKey[];
  /** A document of that name and this other kind would do as well. */
  readonly or?: string;
  /** It need not exist. */
  readonly optional?: boolean;
}

export interface FileUse<Definition> {
  /** Picks the files to store. One that cannot be had is reported. */
  choose(definition: Definition, place: Place, offer: FileOffer): Promise<Files>;
  /** The definition with what those files say. */
  attach(definition: Definition, place: Place, files: Files): Definition;
}

export interface FileOffer {
  /** Those that came with the document. */
  readonly given: Files;
  /** Those of the revision that it replaces. */
  readonly stored: Files;
  /** Undefined if countries are not known here. Throws a Refusal. */
  tableOf(country: Country): Promise<string | undefined>;
}

export type Setter = (
  | { readonly group: "connection" | "job"; /** The key that holds the values. */ readonly key: string }
  | { readonly group: "account"; /** Those of its own keys that are secret. */ readonly secrets: readonly string[] }
) & {
  /** The keys that decide where a secret goes. If anything under them changes, the secret must be given again. */
  readonly boundTo: readonly string[];
};

/** A document, written or stored. */
export interface Member<Definition = unknown> {
  readonly kind: Kind<Definition>;
  readonly name: string;
  readonly place: Place;
  /** Undefined if it has been reported as past repair. */
  readonly definition: Definition | undefined;
  /** The attributes whose values are never shown. */
  secrets: readonly string[];
}

/** The documents as they would be after an apply. */
export interface World {
  /** The documents are checked away from the host that will store them. */
  readonly offline: boolean;
  /** Without it, nothing is said about what has run out. */
  readonly today: Day | undefined;
  find(key: Key): Member | undefined;
  /** It is among the documents being applied. */
  isWritten(key: Key): boolean;
  get<Definition>(kind: Kind<Definition>, name: string | undefined): Member<Definition> | undefined;
  /** Undefined if there is none, or its attributes are in doubt. */
  plugin(name: string | undefined): Plugin | undefined;
  /** Those of its kind in its folder, and itself: first the stored ones, then in the order written. */
  neighbours<Definition>(document: Member<Definition>): readonly Member<Definition>[];
}
