import type { RunVariable, ServerVariable, Variable, VariablePlaces } from "../../protocol/index.js";
import { type HostOptions, badFlag, withHost } from "../support/host-client.js";
import { type Listing, localTime, printJson, printLine, printList, tabulate } from "../support/table.js";
import { write } from "../support/terminal.js";

export interface ShowVariablesOptions extends HostOptions {
  readonly job?: string;
  readonly folder?: string;
  readonly run?: string;
  readonly uses?: boolean;
}

const originOf = ({ from: { kind, name } }: Pick<Variable, "from">): string => (name ? `${kind} ${name}` : kind);

const OF_DOCUMENTS: Listing<Variable> = {
  none: "No variables.",
  columns: {
    name: ({ name }) => name,
    from: originOf,
    overrides: ({ overrides }) => overrides.map(originOf).join(", "),
    rule: (variable) => (["locked", "required", "resolveOnRerun"] as const).filter((key) => variable[key]).join(", "),
    value: ({ value }) => value,
  },
};

const OF_RUN: Listing<RunVariable> = {
  none: "The run has resolved no variables.",
  columns: { name: ({ name }) => name, from: originOf, value: ({ value }) => value },
};

const OF_SERVER: Listing<ServerVariable> = {
  none: "No variables were set at run time.",
  columns: { name: ({ name }) => name, set: ({ updatedAt }) => localTime(updatedAt), value: ({ value }) => value },
};

export function show(options: ShowVariablesOptions): Promise<number> {
  const { job, folder, run, uses, json } = options;
  if ([job, folder, run].filter((name) => name !== undefined).length > 1)
    throw badFlag("give only one of --job, --folder and --run");
  if (run !== undefined && uses) throw badFlag("--uses does not go with --run");
  return withHost(options, async (client) => {
    if (run !== undefined) return printList(await client.runVariables(run), OF_RUN, options);
    const variables = await client.variables({ job, folder, uses });
    await printList(variables, OF_DOCUMENTS, options);
    for (const { name, overriddenIn, usedIn } of uses && !json ? variables : []) {
      const rows = [...rowsOf("overridden in", overriddenIn), ...rowsOf("used in", usedIn)];
      await write(
        process.stdout,
        `\n${tabulate([[["bold", name]]])}${tabulate(rows, { indent: "  " }) || "  not used\n"}`,
      );
    }
  });
}

function rowsOf(label: string, { count, first }: VariablePlaces = { count: 0, first: [] }): string[][] {
  const rows = first.map(({ kind, name, path }) => [label, `${kind} ${name}`, path]);
  return count > first.length ? [...rows, [label, `${count - first.length} more`]] : rows;
}

export function list(options: HostOptions): Promise<number> {
  return withHost(options, (client) => printList(client.serverVariables(), OF_SERVER, options));
}

export function set(name: string, value: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    const variable = await client.setServerVariable(name, value);
    await (options.json ? printJson(variable) : printLine(`Set ${name}.`));
  });
}

export function remove(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    await client.removeServerVariable(name);
    await printLine(`Removed ${name}.`);
  });
}
