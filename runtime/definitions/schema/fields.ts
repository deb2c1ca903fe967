// The building blocks of every schema. The reader gives each scalar as text, and these say what the text may be.
import * as z from "zod";

/** Any scalar, as typed. */
export const text = z.string().meta({ id: "text", type: ["string", "number", "boolean"] });

/** As `text`, where a value left empty means empty text. */
export const textOrEmpty = z.preprocess(
  (value) => (value === null ? "" : value),
  z.string().meta({ id: "textOrEmpty", type: ["string", "number", "boolean", "null"] }),
);

/** Checked when the plug-in is compiled, because it can be a template. */
export const duration = z.string().meta({ id: "duration", anyOf: [{ type: "string" }, { const: 0 }], type: undefined });

export function parseFlag(written: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(written)) return true;
  return /^(false|no|off)$/i.test(written) ? false : undefined;
}

export const flag = z.preprocess((value) => (typeof value === "string" ? (parseFlag(value) ?? value) : value), z.boolean());

export function count(least = 0): z.ZodType<number> {
  return z.preprocess(
    (value) => (typeof value === "string" && /^[+-]?\d{1,15}$/.test(value) ? Number(value) : value),
    z.int().min(least, `must be ${least} or more`),
  );
}

/** One of a few words, in any letter case. */
export function word<const Word extends string>(...words: [Word, ...Word[]]): z.ZodType<Word> {
  const spell = (value: unknown): unknown =>
    words.find((known) => typeof value === "string" && known.toLowerCase() === value.toLowerCase()) ?? value;
  return z.preprocess(spell, z.enum(words));
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A key with nothing after it counts as not written, unless it is a stranger. */
export function withoutEmptyKeys(value: unknown, known: object): unknown {
  if (!isMap(value) || !Object.values(value).includes(null)) return value;
  return Object.fromEntries(Object.entries(value).filter(([key, item]) => item !== null || !Object.hasOwn(known, key)));
}

export type Keys<Shape extends z.ZodRawShape> = z.ZodType<z.output<z.ZodObject<Shape, z.core.$strict>>>;

/** A map with exactly these keys. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): Keys<Shape> {
  return z.preprocess((value) => withoutEmptyKeys(value, shape), z.strictObject(shape));
}

/** A key that can be left out, with the help that an editor shows for it. */
export function optional<Schema extends z.ZodType>(schema: Schema, help: string): z.ZodOptional<Schema> {
  return schema.optional().describe(help);
}

export function oneOrMany<T>(schema: z.ZodType<T>): z.ZodType<T | T[]> {
  return z.union([schema, z.array(schema)]);
}

export function toList<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? (value as readonly T[]) : [value as T];
}

export const textMap = z.record(z.string(), textOrEmpty);

/** What a template can refer to. */
export const NAME_PATTERN = "[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]*";
const NAME = new RegExp(`^${NAME_PATTERN}$`, "u");

export function isName(written: string): boolean {
  return NAME.test(written) && written !== "__proto__";
}

export const name = z.string().refine(isName, "a name holds only letters, digits, _ and -, and no blanks");
