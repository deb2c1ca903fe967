import { sql } from "kysely";
import { type Migration, primary, required } from "./columns.js";

export const runs: Migration = async ({ schema }, { name, bytes, serial }) => {
  await schema
    .createTable("events")
    .addColumn("id", serial)
    .addColumn("at", "bigint", required)
    .addColumn("type", "text", required)
    .addColumn("subject", name, required)
    .addColumn("actor", "text")
    .addColumn("data", "text", required)
    .execute();
  await schema.createIndex("eventsBySubject").on("events").columns(["subject", "id"]).execute();

  await schema
    .createTable("runs")
    .addColumn("id", name, primary)
    .addColumn("job", name)
    .addColumn("plugin", name)
    .addColumn("connection", name)
    .addColumn("createdAt", "bigint", required)
    .addColumn("createdBy", "text", required)
    .addColumn("idempotencyKey", name)
    .addColumn("requestHash", "text")
    .addColumn("version", "bigint", required)
    .addColumn("status", "text", required)
    .addColumn("reason", "text", required)
    .addColumn("attempt", "integer", required)
    .addColumn("worker", "text")
    .addColumn("startedAt", "bigint")
    .addColumn("endedAt", "bigint")
    .addColumn("wakeAt", "bigint")
    .addColumn("held", "text")
    .addColumn("checkpoint", "text")
    .addColumn("outputSize", "bigint", required)
    .addColumn("gapStart", "bigint", required)
    .addColumn("gapEnd", "bigint", required)
    .addColumn("details", "text", required)
    .addColumn("progress", bytes, required)
    .addColumn("input", bytes, required)
    .execute();
  const indexOfRuns = (index: string, first: string, ...rest: string[]): ReturnType<typeof schema.createIndex> =>
    schema
      .createIndex(index)
      .on("runs")
      .columns([first, ...rest])
      .where(sql.ref(first), "is not", null);
  await indexOfRuns("runsByKey", "idempotencyKey").unique().execute();
  await indexOfRuns("runsByJob", "job", "id").execute();
  await indexOfRuns("runsByPlugin", "plugin", "id").execute();
  await indexOfRuns("runsByWakeAt", "wakeAt").execute();
  await schema.createIndex("runsByStatus").on("runs").columns(["status", "id"]).execute();

  await schema
    .createTable("output")
    .addColumn("runId", name, required)
    .addColumn("start", "bigint", required)
    .addColumn("bytes", bytes, required)
    .addPrimaryKeyConstraint("outputKey", ["runId", "start"])
    .execute();

  await schema
    .createTable("callbacks")
    .addColumn("runId", name, required)
    .addColumn("number", "integer", required)
    .addColumn("tries", "integer", required)
    .addColumn("dueAt", "bigint")
    .addColumn("deliveredAt", "bigint")
    .addColumn("failure", "text")
    .addColumn("message", bytes, required)
    .addPrimaryKeyConstraint("callbacksKey", ["runId", "number"])
    .execute();
  await schema.createIndex("callbacksByDueAt").on("callbacks").column("dueAt").where("dueAt", "is not", null).execute();
};
