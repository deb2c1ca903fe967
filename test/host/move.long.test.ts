// The built command is killed between a move's commits. PostgreSQL holds it at each place, so no kill is timed.
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { move } from "../../runtime/host/index.js";
import { jobwright, start } from "../support/cli.js";
import { commandJob, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { emptyDatabase } from "../support/store.js";

const onEachTable = (statement) => `
  create function on_table() returns event_trigger language plpgsql as $$ begin ${statement}; end $$;
  create event trigger on_table on ddl_command_end when tag in ('CREATE TABLE') execute function on_table()`;
const WAIT = "perform pg_advisory_xact_lock(1)";
const WAIT_AT_COMMIT = `
  create table gate ();
  create function wait() returns trigger language plpgsql as $$ begin ${WAIT}; return null; end $$;
  create constraint trigger wait after insert on gate initially deferred for each row execute function wait();
  ${onEachTable("insert into gate default values")}`;
const LOSE_A_ROW = `
  create function lose() returns trigger language plpgsql as $$ begin return null; end $$;
  ${onEachTable("create or replace trigger lose before insert on facts for each row when (new.name = 'key') execute function lose()")}`;

async function stoppedHost(trap) {
  const old = await localHost("sqlite");
  await old.apply(commandJob("greet", "echo hello"));
  const { id } = await old.run({ job: "greet" });
  await old.stop();
  const where = { folder: old.settings.folder, database: await emptyDatabase("postgres") };
  const client = new pg.Client(where.database);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`select pg_advisory_lock(1); ${trap}`);
  const ask = async (query) => (await client.query(query)).rows[0];
  const hasTables = async () => (await ask("select to_regclass('runs') is not null as has")).has;
  const args = ["move", "--data", where.folder, "--database", where.database];
  return { old, id, where, ask, hasTables, args };
}

describe.each([
  ["before any commit", onEachTable(WAIT), false],
  ["after SQLite's mark", WAIT_AT_COMMIT, false],
  ["after PostgreSQL's commit", WAIT_AT_COMMIT, true],
])("a move that is killed %s", (_, trap, commits) => {
  test("leaves at most one database to start on, and the next move finishes it", async () => {
    const { old, id, where, ask, hasTables, args } = await stoppedHost(trap);
    const { child, done } = start(args);
    const { pid } = await until(() =>
      ask("select pid from pg_stat_activity where datname = current_database() and wait_event = 'advisory'"),
    );
    child.kill("SIGKILL");
    await done;
    await ask(commits ? "select pg_advisory_unlock(1)" : `select pg_terminate_backend(${pid})`);
    await until(async () => !(await ask(`select from pg_stat_activity where pid = ${pid}`)));
    await ask("drop event trigger on_table");
    expect(await hasTables()).toBe(commits);

    if (trap === WAIT_AT_COMMIT) {
      await expect(old.again()).rejects.toThrow("was cut short");
      await expect(move({ ...where, database: await emptyDatabase("postgres") })).rejects.toThrow("was cut short");
    } else await (await old.again()).stop();

    const { code, stdout } = await jobwright(args);
    expect([code, stdout]).toEqual([0, expect.stringMatching(commits ? /already/ : /^Moved \d+ rows to 127/)]);
    await expect(old.again()).rejects.toThrow("was moved to");
    expect(await (await old.again(where)).output(id)).toContain("hello");
  });
});

test("rows that do not arrive stop the move, and nothing has changed", async () => {
  const { old, hasTables, args } = await stoppedHost(LOSE_A_ROW);
  const { code, stderr } = await jobwright(args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/the table facts has \d+ rows, but \d+ arrived/)]);
  expect(await hasTables()).toBe(false);
  await old.again();
});
