import type { GivenValue } from "../../pipeline/index.js";
import type { PluginFile } from "../../runner/index.js";
import type { Level, Scheduled } from "../../scheduler/index.js";

/** With no plug-in: a connection with its own plug-in, or just the variables that hold for all runs. */
export type Wanted =
  | { readonly job: string }
  | { readonly folder: string }
  | { readonly plugin?: string; readonly connection?: string };

/** The ids of the revisions that a run uses. Plain JSON. */
export interface Pins {
  job?: number;
  plugin?: number;
  connection?: number;
  /** Only for its variables. */
  account?: number;
  /** Of its member and its queue, those that have variables. They are set once it has a seat. */
  queues?: number[];
  /** The name of the folder, for a folder run. It need not have a document. */
  folder?: string;
  /** From the outermost folder in. */
  folders?: number[];
  /** The same. */
  variables: number[];
}

/** What pins stand for. Runs share it, so none may change it. */
export interface Pinned {
  /** For a command job, a plug-in with the one step "command". For a folder or a dummy, one without steps. */
  readonly plugin: PluginFile;
  readonly job?: PinnedJob;
  readonly isFolder?: boolean;
  /** The folders around it that have a document, from the outside in, and then the job or folder itself. */
  readonly levels: readonly Scheduled[];
  readonly connection?: PinnedConnection;
  /** The name of its own account, or that of its nearest folder. */
  readonly account?: string;
  /** Those of its documents, in the order in which they are looked up. */
  readonly variables: readonly Level[];
  /** The numbers that users see. */
  readonly revisions: { readonly job?: number; readonly plugin?: number; readonly connection?: number };
}

export interface PinnedJob {
  readonly name: string;
  /** As written: with expressions unresolved, and secrets in clear. */
  readonly with: Readonly<Record<string, string | string[]>>;
  /** The attributes in `with` that are masked, also if the plug-in no longer calls them secret. */
  readonly secretNames: readonly string[];
  readonly isCommand: boolean;
  readonly restartIfInterrupted: boolean;
  /** `every` is in milliseconds. */
  readonly retries?: { readonly max: number; readonly every: number };
}

export interface PinnedConnection {
  readonly name: string;
  readonly maxCalls?: number;
  /** The attributes that are masked, also if the plug-in no longer calls them secret. */
  readonly secretNames: readonly string[];
  /** Reads `{env}` and `{file}` now, and marks those values `indirect`. Throws InvalidInput. */
  values(): Promise<(GivenValue & { indirect: boolean })[]>;
}
