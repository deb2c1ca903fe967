import * as z from "zod";
import {
  DURATION_HINT,
  Place,
  Refusal,
  Source,
  type TreeNode,
  commandSchema,
  field,
  parseDuration,
  toData,
  toList,
} from "../../definitions/index.js";
import { checkExpressions } from "../../expressions/index.js";
import { type Plugin, compilePlugin, writtenTemplate } from "../../pipeline/index.js";
import { type Scheduled, checkScheduling, mentionsIn, schedulingKeys } from "../../scheduler/index.js";
import { checkValues, lackingWithoutConnection } from "../attribute-values.js";
import type { Kind, Member, World } from "../kind.js";
import { entriesOf, setEntry, textAt, treeOf } from "../tree.js";
import { connectionKind } from "./connection.js";
import { checkNamed, header } from "./header.js";
import { checkSchedulingIn } from "./scheduling.js";

const { count, duration, flag, keys, oneOrMany, optional, text, textOrEmpty } = field;

export const jobSchema = keys({
  ...header("job"),
  plugin: optional(text.min(1), "The plug-in to run."),
  connection: optional(text.min(1), "The connection that the plug-in uses."),
  with: optional(
    z.record(z.string(), oneOrMany(textOrEmpty)),
    "The plug-in's job attributes. They can hold expressions.",
  ),
  command: optional(commandSchema, "A script to run, in place of a plug-in."),
  dummy: optional(flag, "It runs nothing, and ends ok. It then needs neither a plug-in nor a command."),
  ...schedulingKeys,
  restartIfInterrupted: optional(flag, "Restart from the checkpoint if the command died together with the host."),
  retries: optional(
    keys({
      max: count().describe("How many further attempts a run that failed gets."),
      every: optional(duration, "The wait before each. Default: none."),
    }),
    "Further attempts of the same run.",
  ),
});
type Definition = z.output<typeof jobSchema>;

export const jobKind: Kind<Definition> = {
  name: "job",
  noun: "job",
  schema: jobSchema,
  setter: { key: "with", group: "job", boundTo: ["plugin", "connection"] },

  read(place) {
    const definition = checkNamed(place, jobSchema);
    if (!definition) return undefined;
    const { plugin, command, retries: { every = "0" } = {} } = definition;
    if (command !== undefined) {
      for (const key of ["plugin", "connection", "with"] as const) {
        if (definition[key] !== undefined) place.at(key).key.error(`"${key}" cannot go with "command"`);
      }
      commandPlugin(place, definition.name);
    } else if (plugin === undefined && !definition.dummy) place.lacks('a job needs "plugin" or "command"');
    checkScheduling(definition, place, "job");
    checkMonitorScripts(definition, place);
    if (every !== "0" && parseDuration(every) === undefined) {
      place.at("retries", "every").error(`"${every}" is not a duration`, { fix: DURATION_HINT });
    }
    return definition;
  },

  references: (definition) => [
    ...(["plugin", "connection"] as const).flatMap((kind) => {
      const name = definition[kind];
      return name === undefined || definition.command !== undefined ? [] : [{ kind, name, path: [kind] }];
    }),
    ...mentionsIn(definition),
  ],

  check(document, world) {
    const { definition, place } = document;
    checkSchedulingIn(document, world);
    if (definition?.plugin === undefined || definition.command !== undefined) return;
    const plugin = world.plugin(definition.plugin);
    const connection = world.get(connectionKind, definition.connection)?.definition;
    const fits = connection?.plugin === definition.plugin;
    if (connection && !fits) {
      const message = `the connection "${connection.name}" is for the plug-in "${connection.plugin}", not for "${definition.plugin}"`;
      place.at("connection").error(message);
    }
    checkWithExpressions(document, plugin !== undefined);
    if (!plugin) return;
    const beside = definition.connection === undefined ? {} : fits ? (connection.values ?? {}) : undefined;
    checkValues(document, plugin, { isKnown: isConstant, complete: false, beside });
    if (definition.connection !== undefined) return;
    const [lacking] = lackingWithoutConnection(plugin);
    if (lacking !== undefined) place.lacks(`this job needs "connection": ${plugin.name} requires "${lacking}"`);
  },
};

/** The required attributes of `plugin` that a stored job leaves to each submission. */
export function leftToSubmissions(job: Member, plugin: Plugin, world: World): string[] {
  const connection = textAt(job.place.node, "connection");
  const beside = connection === undefined ? {} : (world.get(connectionKind, connection)?.definition?.values ?? {});
  const place = new Place(new Source("", "", true), job.place.node);
  checkValues({ ...job, place }, plugin, { isKnown: isConstant, complete: true, beside });
  return [...plugin.attributes.keys()].filter((name) =>
    place.source.problems.some(({ message }) => message.startsWith(`"${name}"`) && message.includes("is required")),
  );
}

/** The one-step plug-in that runs the `command` of the job at `place`. */
export function commandPlugin(place: Place, name: string): Plugin | undefined {
  const step = treeOf({ name: "command" }, place.node);
  setEntry(step, "command", entriesOf(place.node).get("command"));
  const node = treeOf({ format: 1, name }, place.node);
  setEntry(node, "steps", { ...step, value: [step] });
  return compilePlugin(new Place(place.source, node), { isJob: true }).plugin;
}

export function checkMonitorScripts({ triggers = [] }: Scheduled, place: Place): void {
  for (const [index, { monitor }] of triggers.entries())
    if (monitor?.command !== undefined) commandPlugin(place.at("triggers", index, "monitor"), "monitor");
}

function checkWithExpressions({ definition, place, secrets }: Member<Definition>, knowsSecrets: boolean): void {
  for (const [name, value] of Object.entries(definition?.with ?? {})) {
    toList(value).forEach((item, index) => {
      const refusal = faultInValue(item);
      if (!refusal) return;
      const at = place.at("with", name, index);
      if (knowsSecrets && !secrets.includes(name)) at.refuse(refusal);
      else at.error(`"${name}" holds an expression that is not valid`);
    });
  }
}

function faultInValue(text: string): Refusal | undefined {
  try {
    return writtenTemplate(text)
      .map((part) => (typeof part === "string" ? checkExpressions(part) : undefined))
      .find(Boolean);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Whether it is the same in every run, whatever the variables and the time. */
function isConstant(node: TreeNode): boolean {
  return !/\$\{|%%|@@|@[A-Za-z]+\(|\{\{(?:var|account)\./.test(JSON.stringify(toData(node)));
}
