import * as z from "zod";
import type { Host } from "../../host/index.js";
import { fleetSchema, machineRequestSchema, managedMachineSchema, pageOf, pageQuery } from "../../protocol/index.js";
import { type Route, route } from "../route.js";

export function machineRoutes({ machines }: Host): Route[] {
  return [
    route({
      id: "listMachines",
      method: "get",
      path: "/machines",
      summary: "Lists the machines of managed queues, by name",
      role: "viewer",
      permission: "filtered",
      query: z.strictObject(pageQuery),
      reply: pageOf(managedMachineSchema),
      handle: ({ query, rights }) => machines.list(query, rights),
    }),
    route({
      id: "getQueueMachines",
      method: "get",
      path: "/queues/:name/machines",
      summary: "Tells which machines a managed queue has, and how many it wants",
      role: "viewer",
      permission: { needs: "read", on: "queue" },
      reply: fleetSchema,
      handle: ({ param }) => machines.ofQueue(param("name")),
    }),
    route({
      id: "requestMachines",
      method: "put",
      path: "/queues/:name/machines",
      summary: "Changes how many machines a managed queue has",
      role: "operator",
      permission: { needs: "manage", on: "queue" },
      body: machineRequestSchema,
      reply: fleetSchema,
      handle: ({ param, body, principal }) => machines.request(param("name"), body.requested, principal),
    }),
    route({
      id: "terminateMachine",
      method: "post",
      path: "/machines/:machine/terminate",
      summary: "Has a machine drained and terminated",
      role: "operator",
      permission: "checked",
      reply: managedMachineSchema,
      handle: ({ param, rights }) => machines.terminate(param("machine"), rights),
    }),
    route({
      id: "forgetMachine",
      method: "delete",
      path: "/machines/:machine",
      summary: "Forgets a machine that cannot be terminated, or that is unclaimed",
      role: "admin",
      permission: "checked",
      handle: ({ param, rights }) => machines.forget(param("machine"), rights),
    }),
  ];
}
