// Variables as people see and set them.
import { InvalidInput } from "../../definitions/index.js";
import { KINDS, type RunVariable, type ServerVariable, type Variable } from "../../protocol/index.js";
import { Lookup, type Origin, type Subject, isVariableName } from "../../scheduler/index.js";
import { type RunVariableRow, SERVER_SCOPE, listRunVariables, readRun } from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import type { Pinned, Wanted } from "../catalog/index.js";
import type { Principal } from "../principal.js";
import { levelsOfQueues } from "../queues/variables.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { openRow } from "../runs/record.js";
import { noSuchRun } from "../runs/records.js";
import { removeVariable, setVariable } from "../scheduling/signals.js";
import { withStored } from "./levels.js";
import { checkSettable, shownValue } from "./settlement.js";
import { findUses } from "./uses.js";

const ALL = 2 ** 31 - 1;

export class Variables {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Those that hold for a job or a folder, or with neither for all runs. */
  async report(subject: Subject | undefined, withUses: boolean, rights: Rights): Promise<Variable[]> {
    const pinned = await this.#documentsOf(subject, rights);
    const stored = await this.#engine.store.read((db) => listRunVariables(db, SERVER_SCOPE, ALL));
    const queue = pinned.levels.findLast((level) => level.queue !== undefined)?.queue;
    const levels = [...(await levelsOfQueues(this.#engine, [queue])), ...pinned.variables];
    const variables = new Lookup(withStored(levels, stored)).all().filter(({ level }) => shows(rights, level.origin));
    const uses = withUses
      ? await findUses(this.#engine, variables, subject, { account: pinned.account, queue }, rights)
      : undefined;
    return variables.map((variable) => {
      const { name, value, level, locked = false, required = false, resolveOnRerun = false } = variable;
      const overrides = variable.overrides.filter((each) => shows(rights, each.level.origin));
      return {
        name,
        value,
        description: [variable, ...overrides].find(({ description }) => description)?.description,
        from: level.origin,
        locked,
        required,
        resolveOnRerun,
        overrides: overrides.map((hidden) => ({ value: hidden.value, from: hidden.level.origin })),
        ...uses?.get(name),
      };
    });
  }

  async ofRun(id: string, rights: Rights): Promise<RunVariable[]> {
    const { store, vault } = this.#engine;
    const row = await store.read((db) => readRun(db, id));
    if (!row) throw noSuchRun();
    return Object.entries(openRow(row, vault).input.variables ?? {})
      .filter(([, { from }]) => shows(rights, from))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, variable]) => ({ name, value: shownValue(variable), from: variable.from }));
  }

  async list(limit: number, after?: string): Promise<ServerVariable[]> {
    return (await this.#engine.store.read((db) => listRunVariables(db, SERVER_SCOPE, limit, after))).map(
      toServerVariable,
    );
  }

  async set(name: string, value: string, { name: actor }: Principal): Promise<ServerVariable> {
    const { store, clock } = this.#engine;
    checkSettable([name], (await this.#documentsOf(undefined)).variables);
    const at = clock.now();
    if (await store.write((tx) => setVariable(tx, SERVER_SCOPE, name, value, { at, actor }))) this.#engine.wake();
    return toServerVariable({ name, value, setAt: at });
  }

  async remove(name: string, { name: actor }: Principal): Promise<void> {
    const { store, clock } = this.#engine;
    if (!isVariableName(name) || !(await store.write((tx) => removeVariable(tx, name, { at: clock.now(), actor }))))
      throw new Rejection("missing", "No variable of that name was set at run time.");
    this.#engine.wake();
  }

  async #documentsOf(subject: Subject | undefined, reader?: Principal): Promise<Pinned> {
    const { catalog } = this.#engine;
    const wanted: Wanted = !subject ? {} : subject.kind === "job" ? { job: subject.name } : { folder: subject.name };
    const pins = await (reader ? catalog.pinFor(wanted, reader) : catalog.pin(wanted)).catch((error: unknown) => {
      if (!(error instanceof InvalidInput) || !subject) throw error;
      const message = `There is no ${subject.kind} "${subject.name}". ${error.problems[0]?.fix ?? ""}`;
      throw new Rejection("missing", message.trim());
    });
    return catalog.open(pins);
  }
}

function shows(rights: Rights, { kind, name }: Origin): boolean {
  const place = { kind: kind === "folder-run" ? "folder" : kind, name: name ?? "" };
  return (
    name === undefined ||
    !Object.hasOwn(KINDS, place.kind) ||
    rights.may(kind === "queue" ? "read-variables" : "read", place)
  );
}

function toServerVariable({ name, value, setAt }: Pick<RunVariableRow, "name" | "value" | "setAt">): ServerVariable {
  return { name, value, updatedAt: new Date(setAt).toISOString() };
}
