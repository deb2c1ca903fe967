import * as z from "zod";
import { ORIGINS } from "../scheduler/index.js";
import { instant } from "./common.js";

const originSchema = z.object({
  kind: z
    .enum(ORIGINS)
    .describe(
      "A kind of document; or a submission, an action, a folder run or the server, for a value set at run time.",
    ),
  name: z.string().optional(),
});

const placesSchema = z.object({
  count: z.int(),
  first: z
    .array(z.object({ kind: z.string(), name: z.string(), path: z.string().describe("Within that document.") }))
    .describe("Up to 100."),
});
export type VariablePlaces = z.output<typeof placesSchema>;

export const variableSchema = z
  .object({
    name: z.string(),
    value: z.string().describe("As written, with its expressions."),
    description: z.string().optional(),
    from: originSchema,
    locked: z.boolean(),
    required: z.boolean().describe("It has yet to be overridden."),
    resolveOnRerun: z.boolean(),
    overrides: z.array(z.object({ value: z.string(), from: originSchema })).describe("What it hides, nearest first."),
    overriddenIn: placesSchema.optional().describe("With `uses`."),
    usedIn: placesSchema.optional().describe("With `uses`."),
  })
  .meta({ id: "Variable" });
export type Variable = z.output<typeof variableSchema>;

export const runVariableSchema = z
  .object({
    name: z.string(),
    value: z.string().describe("As it was resolved, with secrets masked."),
    from: originSchema,
  })
  .meta({ id: "RunVariable" });
export type RunVariable = z.output<typeof runVariableSchema>;

export const serverVariableSchema = z
  .object({ name: z.string(), value: z.string(), updatedAt: instant })
  .meta({ id: "ServerVariable" });
export type ServerVariable = z.output<typeof serverVariableSchema>;

export const variableValueSchema = z.strictObject({
  value: z
    .string()
    .max(65_536)
    .regex(/^[^\0]*$/, "cannot hold a NUL character")
    .describe("Plain text: nothing in it is expanded."),
});
