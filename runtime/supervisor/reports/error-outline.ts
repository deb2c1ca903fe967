// What can be told of an error without telling any data. Its message can quote a job's secret that no mask knows, and
// can even look like a stack. So a frame is kept only if it points into code, and its name only if that code has it.
import { readFileSync } from "node:fs";
import type { Mask } from "../masking.js";

const DEEPEST_CAUSE = 3;
const MOST_FRAMES = 50;
const FRAME = /^ {4}at (?:async )?(?:(.+?) \()?((?:file:|node:|\/|[A-Z]:\\).*?)(:\d+:\d+)\)?$/;
/** As Node, SQLite and PostgreSQL spell theirs. */
const CODE = /^(?:E[A-Z]{2,15}|(?:ERR|EAI|SQLITE)_[A-Z\d_]{1,60}|\d\d[\dA-Z]{3})$/;

export interface ErrorOutline {
  readonly name: string;
  readonly code?: string;
  readonly frames: readonly string[];
  readonly cause?: ErrorOutline;
}

export function outlineError(error: unknown, mask: Mask, depth = 0): ErrorOutline {
  if (!(error instanceof Error)) return { name: `thrown ${typeof error}`, frames: [] };
  const { name, code, cause } = error as { name: unknown; code?: unknown; cause?: unknown };
  return {
    name: mask(typeof name === "string" && /^[A-Za-z]{0,40}Error$/.test(name) ? name : error.constructor.name),
    code: typeof code === "string" && CODE.test(code) ? mask(code) : undefined,
    frames: framesOf(error).map(mask),
    cause: cause === undefined || depth === DEEPEST_CAUSE ? undefined : outlineError(cause, mask, depth + 1),
  };
}

function framesOf({ stack, message }: { stack?: unknown; message: unknown }): string[] {
  if (typeof stack !== "string") return [];
  const quoted = typeof message === "string" && stack.includes(message) ? message : "";
  const lines = stack.slice(stack.indexOf(quoted) + quoted.length).split("\n");
  const header = lines.findLastIndex((line) => !line.startsWith("    at "));
  return lines
    .slice(Math.max(header, 0) + 1)
    .slice(0, MOST_FRAMES)
    .flatMap(provenFrame);
}

function provenFrame(line: string): string[] {
  const [, name, file = "", position = ""] = FRAME.exec(line.slice(0, 1000)) ?? [];
  if (/^node:[\w/-]+$/.test(file)) return [file + position];
  const source = sourceOf(file);
  if (source === undefined) return [];
  // A function can be named after a key that came from data.
  const isOurs = name?.match(/[\p{L}\p{N}_$]+/gu)?.every((word) => word === "Object" || source.includes(word));
  return [name !== undefined && isOurs ? `${name} (${file}${position})` : file + position];
}

function sourceOf(file: string): string | undefined {
  if (!/\.[cm]?[jt]s$/.test(file)) return undefined;
  try {
    return readFileSync(file.startsWith("file:") ? new URL(file) : file, "utf8");
  } catch {
    return undefined;
  }
}
