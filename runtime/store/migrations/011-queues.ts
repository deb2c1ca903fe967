import { sql } from "kysely";
import { type Migration, primary, required } from "./columns.js";

export const queues: Migration = async ({ schema }, { name }) => {
  await schema
    .createTable("queues")
    .addColumn("name", name, primary)
    .addColumn("dispatched", "bigint", required)
    .addColumn("ok", "bigint", required)
    .addColumn("failed", "bigint", required)
    .addColumn("aborted", "bigint", required)
    .addColumn("interrupted", "bigint", required)
    .addColumn("missed", "bigint", required)
    .addColumn("waited", "bigint", required)
    .addColumn("occupied", "bigint", required)
    .addColumn("countedSince", "bigint", required)
    .addColumn("family", name, required)
    .addColumn("definition", "text", required)
    .addColumn("zone", "text", required)
    .addColumn("orders", "text", required)
    .addColumn("told", "text")
    .addColumn("nextAt", "bigint")
    .addColumn("turn", name)
    .execute();
  await schema.createIndex("queuesByFamily").on("queues").column("family").execute();

  await schema
    .createTable("seats")
    .addColumn("runId", name, primary)
    .addColumn("queue", name, required)
    .addColumn("member", name, required)
    .addColumn("since", "bigint", required)
    .execute();
  await schema.createIndex("seatsByMember").on("seats").column("member").execute();

  await schema
    .createTable("queueLines")
    .addColumn("topic", name, primary)
    .addColumn("queue", name, required)
    .addColumn("demand", "text", required)
    .addColumn("phrase", "text", required)
    .execute();
  await schema.createIndex("queueLinesByQueue").on("queueLines").column("queue").execute();

  await schema
    .createTable("readings")
    .addColumn("worker", name, required)
    .addColumn("member", name, required)
    .addColumn("queue", name, required)
    .addColumn("name", name, required)
    .addColumn("value", "text")
    .addColumn("failure", "text")
    .addColumn("measuredAt", "bigint", required)
    .addPrimaryKeyConstraint("readingsKey", ["worker", "member", "queue", "name"])
    .execute();

  await schema.alterTable("runs").addColumn("queue", name).execute();
  await schema
    .createIndex("runsByQueue")
    .on("runs")
    .columns(["queue", "id"])
    .where(sql.ref("queue"), "is not", null)
    .execute();
};
