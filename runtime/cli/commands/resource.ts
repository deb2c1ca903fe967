import { type HostOptions, withHost } from "../support/host-client.js";
import { printJson, printLine, tabulate } from "../support/table.js";
import { write } from "../support/terminal.js";

export function resource(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    const use = await client.resourceUse(name);
    if (options.json) return printJson(use);
    await printLine(`${name}: ${use.used}${use.count === null ? "" : ` of ${use.count}`} in use`);
    const rows = [
      ...use.holders.map(({ run, job, folder, amount }) => [
        `holds ${amount === "exclusive" ? "all" : amount}`,
        run,
        job ?? folder ?? "",
      ]),
      ...use.waiting.map(({ run, job, folder }) => ["waits", run, job ?? folder ?? ""]),
    ];
    await write(process.stdout, tabulate(rows, { indent: "  " }));
  });
}
