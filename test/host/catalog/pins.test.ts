import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { Lookup } from "../../../runtime/scheduler/index.js";
import { Catalog } from "../../../runtime/host/index.js";
import { EXPORTER, SECRET, connection, exportJob, job, testCatalog } from "../../support/catalog.js";
import { folder } from "../../support/folder.js";
import { DIALECTS } from "../../support/store.js";

const variables = (name, values) => `kind: variables\nname: ${name}\nvalues: { ${values} }\n`;
const problemOf = (promise) => promise.then(expect.unreachable, ({ problems }) => problems[0]);

describe.each(DIALECTS)("on %s", (dialect) => {
  it("pins the current revisions, which outlast changes, deletes and restarts", async () => {
    const { catalog, services, apply, send } = await testCatalog(dialect);
    await apply(
      `${EXPORTER}files: { "a/b.xsd": text }\n`,
      `${connection()}maxCalls: 3\n`,
      `${exportJob("report: '${a}-007', passphrase: 0012, layout: ", "s/t/export")}variables: { d: job }\nretries: { max: 2, every: 5m }\nconfirm: yes\n`,
      variables("s/t/inner", "c: inner, d: inner"),
      variables("s/outer", "b: outer, c: outer"),
      variables("all", "a: 1.10, b: all"),
      variables("s/t/export/below", "a: no"),
    );
    const pins = JSON.parse(JSON.stringify(await catalog.pin({ job: "s/t/export" })));
    await apply(connection("url: other, token: other"), variables("all", "a: 2"));
    expect((await catalog.open(await catalog.pin({ job: "s/t/export" }))).revisions).toEqual({
      job: 1,
      plugin: 1,
      connection: 2,
    });
    expect((await catalog.open(await catalog.pin({ plugin: "exporter" }))).variables).toMatchObject([
      { variables: { a: "2" } },
    ]);
    await send("DELETE", "/jobs/s%2Ft%2Fexport");

    const restarted = new Catalog(services);
    const pinned = await restarted.open(pins);
    expect(pinned.job).toEqual({
      name: "s/t/export",
      with: { report: "${a}-007", passphrase: "0012" },
      secretNames: ["passphrase"],
      isCommand: false,
      restartIfInterrupted: false,
      retries: { max: 2, every: 300_000 },
    });
    expect(new Lookup(pinned.variables).all().map(({ value }) => value)).toEqual(["1.10", "outer", "inner", "job"]);
    expect(pinned.connection).toMatchObject({ name: "prod", maxCalls: 3, secretNames: ["token"] });
    expect((await pinned.connection.values())[1]).toEqual({
      name: "token",
      value: SECRET,
      group: "connection",
      indirect: false,
    });
    rmSync(join(services.settings.folder, "plugins"), { recursive: true });
    expect(readFileSync(join((await restarted.open(pins)).plugin.folder, "a/b.xsd"), "utf8")).toBe("text");
  });

  it("says what is not there, and serves the rest from memory", async () => {
    const { catalog, services, apply } = await testCatalog(dialect);
    await apply(EXPORTER, EXPORTER.replace("exporter", "importer"), connection(), job("hello"));
    expect(await problemOf(catalog.pin({ job: "helo" }))).toMatchObject({ path: "job", fix: 'Did you mean "hello"?' });
    expect(await problemOf(catalog.pin({ plugin: "a\0" }))).toMatchObject({ path: "plugin" });
    expect(await problemOf(catalog.pin({ plugin: "exporter", connection: "prd" }))).toMatchObject({
      path: "connection",
      fix: 'Did you mean "prod"?',
    });
    expect((await problemOf(catalog.pin({ plugin: "importer", connection: "prod" }))).message).toContain(
      'is for the plug-in "exporter"',
    );
    expect(await catalog.pluginOf("prod")).toBe("exporter");
    await expect(catalog.pluginOf("none")).rejects.toMatchObject({ kind: "missing" });

    const first = await catalog.open(await catalog.pin({ job: "hello" }));
    expect([first.job.isCommand, first.plugin.steps.map(({ name }) => name)]).toEqual([true, ["command"]]);
    const read = vi.spyOn(services.store, "read");
    expect(await catalog.open(await catalog.pin({ job: "hello" }))).toBe(first);
    expect(read).not.toHaveBeenCalled();
  });

  it("reads {env} and {file} at each use", async () => {
    const [env, file] = [{ ACME_TOKEN: "from-env" }, join(folder({ user: "svc\n" }), "user")];
    const { catalog, apply } = await testCatalog(dialect, { env });
    await apply(EXPORTER, connection(`url: u, user: { file: "${file}" }, token: { env: ACME_TOKEN }`));
    const hidden = await catalog.secretVariables();
    await apply(job("unrelated"));
    expect(await catalog.secretVariables()).toBe(hidden);
    expect([...hidden]).toEqual(["ACME_TOKEN"]);

    const { values } = (await catalog.open(await catalog.pin({ plugin: "exporter", connection: "prod" }))).connection;
    expect((await values()).map(({ value, indirect }) => [value, indirect])).toEqual([
      ["u", false],
      ["svc", true],
      ["from-env", true],
    ]);
    delete env.ACME_TOKEN;
    rmSync(file);
    await expect(values()).rejects.toThrow(/"user" of the connection "prod" has no value.*\n.*ACME_TOKEN is not set/);
    await apply(connection());
    expect((await catalog.secretVariables()).size).toBe(0);
  });
});
