// What the key `managed` of a queue needs of other documents. docs/machines.md has the providers' contract.
import { listWords } from "../../definitions/index.js";
import type { Plugin } from "../../pipeline/index.js";
import type { ManagedDefinition } from "../../scheduler/index.js";
import { checkValues, lackingWithoutConnection } from "../attribute-values.js";
import type { Member, Reference, World } from "../kind.js";
import { isAmong, secretsOf } from "../secrets.js";
import { connectionKind } from "./connection.js";

const ACTIONS = ["find", "create", "start", "stop", "terminate"];
const SET_BY_HOST = ["action", "machine", "prefix", "queue", "reference"];

export function providerOffers({ attributes }: Plugin, action: string): boolean {
  const attribute = attributes.get("action");
  return attribute?.group === "job" && attribute.options.some(({ value }) => value === action);
}

export function providerReferences(managed: ManagedDefinition | undefined): Reference[] {
  return (["plugin", "connection"] as const).flatMap((kind) => {
    const name = managed?.[kind];
    return name === undefined ? [] : [{ kind, name, path: ["managed", kind] }];
  });
}

export function checkProvider(document: Member, managed: ManagedDefinition, world: World): void {
  const place = document.place.at("managed");
  const connection = world.get(connectionKind, managed.connection)?.definition;
  if (connection && connection.plugin !== managed.plugin) {
    const message = `the connection "${connection.name}" is for the plug-in "${connection.plugin}", not for "${managed.plugin}"`;
    place.at("connection").error(message);
  }
  const plugin = world.plugin(managed.plugin);
  if (!plugin) return;
  const fault = faultOf(plugin);
  if (fault) return place.at("plugin").error(`the plug-in "${plugin.name}" is no provider of machines: ${fault}`);
  for (const name of Object.keys(managed.with ?? {})) {
    const { key } = place.at("with", name);
    if (isAmong(name, secretsOf(plugin))) key.error(`"${name}" is secret, so it belongs in a connection`);
    else if (isAmong(name, SET_BY_HOST)) key.error(`the host sets "${name}" itself`);
  }
  const attributes = new Map(
    Array.from(plugin.attributes, ([name, each]) => [
      name,
      SET_BY_HOST.includes(name) ? { ...each, required: false } : each,
    ]),
  );
  const kind = { ...document.kind, setter: { key: "with", group: "job", boundTo: [] } } as const;
  const beside = managed.connection === undefined ? {} : connection?.values;
  const rules = { isKnown: () => true, complete: true, beside };
  checkValues({ ...document, kind, place }, { ...plugin, attributes }, rules);
  const [lacking] = managed.connection === undefined ? lackingWithoutConnection(plugin) : [];
  if (lacking !== undefined) place.lacks(`"managed" needs "connection": ${plugin.name} requires "${lacking}"`);
}

function faultOf(plugin: Plugin): string | undefined {
  if (plugin.pastes) return "it has substitution: text";
  if (plugin.attributes.get("machine")?.group !== "job") return 'it has no job attribute "machine"';
  const lacking = ACTIONS.filter((action) => !providerOffers(plugin, action));
  return lacking.length > 0 ? `its "action" does not offer ${listWords(lacking, "or")}` : undefined;
}
