import * as z from "zod";
import type { Kind } from "../kind.js";
import { accountKind } from "./account.js";
import { alertKind } from "./alert.js";
import { calendarKind } from "./calendar.js";
import { channelKind } from "./channel.js";
import { connectionKind } from "./connection.js";
import { folderKind } from "./folder.js";
import { jobKind } from "./job.js";
import { pluginKind } from "./plugin.js";
import { queueKind } from "./queue.js";
import { resourceKind } from "./resource.js";
import { scheduleKind } from "./schedule.js";
import { serverKind } from "./server.js";
import { variablesKind } from "./variables.js";

export const DOCUMENT_KINDS: readonly Kind[] = [
  pluginKind,
  connectionKind,
  jobKind,
  variablesKind,
  accountKind,
  calendarKind,
  scheduleKind,
  folderKind,
  resourceKind,
  queueKind,
  alertKind,
  serverKind,
  channelKind,
];

/** Names that are kept for kinds to come. */
export const RESERVED_KINDS = ["monitor", "site-standard"];

export function kindNamed(name: string): Kind | undefined {
  return DOCUMENT_KINDS.find((kind) => kind.name === name);
}

export function takesFiles(kind: Kind | undefined): boolean {
  return kind === pluginKind || kind?.files !== undefined;
}

/** For editors. */
export function jsonSchemaOf({ noun, schema }: Kind): object {
  return { title: `Jobwright ${noun}`, ...z.toJSONSchema(schema, { target: "draft-7" }) };
}
