import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { backUp, move, restore } from "../../runtime/host/index.js";
import { folder } from "../support/folder.js";
import { commandJob, pollingPlugin, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { service } from "../support/service.js";
import { emptyDatabase } from "../support/store.js";

const refusal = (message, fix = "") => ({
  message: expect.stringContaining(message),
  fix: expect.stringContaining(fix),
});

test("a poll and a command go on in PostgreSQL, and the SQLite file serves only as the way back", async () => {
  let state = "running";
  const api = await service(() => ({ json: { id: 7, state } }));
  const gate = join(folder(), "gate");
  const old = await localHost("sqlite");
  const script = `echo begun; for i in $(seq 1200); do [ -e ${gate} ] && break; sleep 0.05; done; echo done`;
  await old.apply(pollingPlugin(api.url), commandJob("slow", script));
  const [poll, command] = [await old.submit({ plugin: "sample" }), await old.submit({ job: "slow" })];
  await until(async () => api.count("GET /work/7") > 0 && /^begun$/m.test(await old.output(command.id)));

  const [empty, other] = [await emptyDatabase("postgres"), await emptyDatabase("postgres")];
  const where = { folder: old.settings.folder, database: empty.replace("@", ":s3cret@") };
  await expect(move(where)).rejects.toMatchObject(refusal("another host is using the data folder"));
  await old.stop();
  const moved = await move(where);
  expect([moved.rows > 0, moved.to]).toEqual([true, empty.split("@")[1]]);

  const host = await old.again(where);
  state = "done";
  writeFileSync(gate, "");
  for (const { id } of [poll, command]) expect(await host.ended(id)).toMatchObject({ status: "ok", attempt: 1 });
  expect([api.count("POST /work"), (await host.output(command.id)).match(/^(begun|done)$/gm)]).toEqual([
    1,
    ["begun", "done"],
  ]);
  expect(JSON.stringify(await host.ok("GET", "/audit"))).toContain("from SQLite to PostgreSQL");
  expect(await host.ok("POST", "/audit/verify")).toMatchObject({ intact: true });

  const gone = refusal(`was moved to the PostgreSQL database ${moved.to}`, "restore it into a new data folder");
  await expect(old.again()).rejects.toMatchObject(gone);
  await expect(move({ ...where, database: other })).rejects.toMatchObject(gone);
  expect(await move(where)).toEqual({ ...moved, rows: undefined });

  const [file, back] = [join(folder(), "back.gz"), folder()];
  expect((await backUp({ folder: where.folder }, file)).move.to).toBe(moved.to);
  expect((await restore(file, { ...old.settings, folder: back })).held).toBe(2);
  await (await old.again({ folder: back })).stop();
  await expect(move({ ...where, folder: back })).rejects.toMatchObject(refusal("the database has data already"));
  await old.again({ folder: back });
});

test("a folder without data is refused, and stays empty", async () => {
  const where = { folder: folder(), database: "postgres://nobody@127.0.0.1:1/none" };
  await expect(move(where)).rejects.toThrow(`there is no database in ${where.folder}`);
  expect(readdirSync(where.folder)).toEqual([]);
});
