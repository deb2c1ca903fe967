import type { Host } from "../../host/index.js";
import { editableRunSchema, runEditSchema, runSchema } from "../../protocol/index.js";
import { exactValues } from "../input.js";
import { type Route, route } from "../route.js";

export function runEditRoutes({ runEditor }: Host): Route[] {
  const common = { role: "operator", permission: { needs: "manage", on: "run" } } as const;
  return [
    route({
      ...common,
      id: "getEditableRun",
      method: "get",
      path: "/runs/:id/edit",
      summary: "Tells what can be changed in a run that has yet to start",
      reply: editableRunSchema,
      handle: ({ param }) => runEditor.editable(param("id")),
    }),
    route({
      ...common,
      id: "editRun",
      method: "post",
      path: "/runs/:id/edit",
      summary: "Changes a run that has yet to start. Values, variables and a queue also need trigger-with-parameters",
      body: runEditSchema,
      reply: runSchema,
      async handle({ param, body, bytes, principal, rights }) {
        if (body.with ?? body.variables ?? body.queue)
          await rights.requireOnRun("trigger-with-parameters", param("id"));
        const taken = Object.entries(body.with ?? {}).flatMap(([name, value]) => (value === null ? name : []));
        const values = { ...exactValues(body.with, bytes), ...Object.fromEntries(taken.map((name) => [name, null])) };
        return runEditor.edit(param("id"), { ...body, with: values }, principal);
      },
    }),
  ];
}
