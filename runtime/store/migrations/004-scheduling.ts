import { sql } from "kysely";
import { type Migration, primary, required } from "./columns.js";

export const scheduling: Migration = async ({ schema }, { name, serial }) => {
  const index = (
    title: string,
    table: string,
    first: string,
    ...rest: string[]
  ): ReturnType<typeof schema.createIndex> =>
    schema
      .createIndex(title)
      .on(table)
      .columns([first, ...rest]);
  const whereSet = (builder: ReturnType<typeof index>, ...columns: string[]): Promise<void> =>
    columns.reduce((each, column) => each.where(sql.ref(column), "is not", null), builder).execute();

  for (const column of ["folder", "within", "date", "cycle", "aside"])
    await schema.alterTable("runs").addColumn(column, name).execute();
  await schema
    .alterTable("runs")
    .addColumn("cause", "text", (column) => column.notNull().defaultTo("manual"))
    .execute();
  await whereSet(index("runsByFolder", "runs", "folder", "id"), "folder");
  await whereSet(index("runsByFolderRun", "runs", "within", "endedAt", "aside"), "within");
  for (const kind of ["job", "folder"]) {
    await whereSet(index(`${kind}RunsByEnd`, "runs", kind, "endedAt", "startedAt", "id"), kind);
    await whereSet(index(`${kind}RunsByCycle`, "runs", kind, "cycle", "id"), kind);
    await whereSet(index(`${kind}RunsByFolderRun`, "runs", kind, "within"), kind, "within");
  }

  await schema
    .createTable("waits")
    .addColumn("runId", name, required)
    .addColumn("topic", name, required)
    .addColumn("rank", "integer", required)
    .addPrimaryKeyConstraint("waitsKey", ["runId", "topic"])
    .execute();
  await index("waitsInLine", "waits", "topic", "rank", "runId").execute();

  await schema.createTable("resources").addColumn("name", name, primary).addColumn("count", "bigint").execute();
  await schema
    .createTable("holds")
    .addColumn("runId", name, required)
    .addColumn("resource", name, required)
    .addColumn("amount", "bigint")
    .addPrimaryKeyConstraint("holdsKey", ["runId", "resource"])
    .execute();
  await index("holdsByResource", "holds", "resource").execute();

  await schema
    .createTable("datedEvents")
    .addColumn("event", name, required)
    .addColumn("date", name, required)
    .addColumn("addedAt", "bigint", required)
    .addColumn("addedBy", "text", required)
    .addPrimaryKeyConstraint("datedEventsKey", ["event", "date"])
    .execute();

  await schema
    .createTable("runVariables")
    .addColumn("scope", name, required)
    .addColumn("name", name, required)
    .addColumn("value", "text", required)
    .addColumn("setAt", "bigint", required)
    .addColumn("setBy", "text", required)
    .addPrimaryKeyConstraint("runVariablesKey", ["scope", "name"])
    .execute();

  await schema
    .createTable("timetable")
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("nextAt", "bigint")
    .addColumn("lastAt", "bigint")
    .addColumn("oncePerDay", "integer", required)
    .addPrimaryKeyConstraint("timetableKey", ["kind", "name"])
    .execute();
  await whereSet(index("timetableByNextAt", "timetable", "nextAt"), "nextAt");

  await schema
    .createTable("triggers")
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("key", name, required)
    .addColumn("topic", name)
    .addColumn("definition", "text", required)
    .addColumn("dueAt", "bigint")
    .addColumn("firedAt", "bigint")
    .addColumn("state", "text")
    .addColumn("checkedAt", "bigint")
    .addColumn("reason", "text")
    .addColumn("stalled", "integer", required)
    .addColumn("version", "bigint", required)
    .addPrimaryKeyConstraint("triggersKey", ["kind", "name", "key"])
    .execute();
  await whereSet(index("triggersByTopic", "triggers", "topic"), "topic");
  await whereSet(index("triggersByDueAt", "triggers", "dueAt"), "dueAt");

  await schema
    .createTable("links")
    .addColumn("server", name, primary)
    .addColumn("linkedAt", "bigint", required)
    .addColumn("cursor", "text")
    .addColumn("clockAhead", "bigint", required)
    .addColumn("currentAt", "bigint")
    .addColumn("failure", "text")
    .addColumn("failingSince", "bigint")
    .execute();
  await schema
    .createTable("linkedSubjects")
    .addColumn("server", name, required)
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("state", name, required)
    .addPrimaryKeyConstraint("linkedSubjectsKey", ["server", "kind", "name"])
    .execute();
  await index("linkedSubjectsByState", "linkedSubjects", "server", "state").execute();
  await schema
    .createTable("linkedRuns")
    .addColumn("server", name, required)
    .addColumn("id", name, required)
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("status", "text", required)
    .addColumn("cycle", name)
    .addColumn("startedAt", "bigint")
    .addColumn("endedAt", "bigint")
    .addPrimaryKeyConstraint("linkedRunsKey", ["server", "id"])
    .execute();
  await index("linkedRunsByEnd", "linkedRuns", "server", "kind", "name", "endedAt", "startedAt").execute();
  await index("linkedRunsByCycle", "linkedRuns", "server", "kind", "name", "cycle", "id").execute();

  await schema
    .createTable("amendments")
    .addColumn("id", serial)
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("at", "bigint", required)
    .addColumn("spreads", "integer", required)
    .execute();
  await index("amendmentsByName", "amendments", "kind", "name").execute();
  await index("amendmentsInOrder", "amendments", "spreads", "id").execute();
};
