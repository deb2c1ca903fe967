import { type Migration, primary, required } from "./columns.js";

export const plans: Migration = async ({ schema }, { name }) => {
  await schema
    .createTable("plans")
    .addColumn("id", name, primary)
    .addColumn("date", name, required)
    .addColumn("state", "text", required)
    .addColumn("beginsAt", "bigint", required)
    .addColumn("endsAt", "bigint", required)
    .addColumn("madeAt", "bigint", required)
    .addColumn("madeBy", "text")
    .addColumn("version", "bigint", required)
    .addColumn("stale", "text")
    .addColumn("queues", "text", required)
    .execute();
  await schema
    .createTable("planEntries")
    .addColumn("planId", name, required)
    .addColumn("job", name, required)
    .addColumn("at", "bigint", required)
    .addColumn("queue", name, required)
    .addColumn("fixed", "integer", required)
    .addColumn("member", name)
    .addColumn("startAt", "bigint", required)
    .addColumn("endAt", "bigint", required)
    .addColumn("basis", "text", required)
    .addColumn("reason", "text")
    .addColumn("choices", "text", required)
    .addPrimaryKeyConstraint("planEntriesKey", ["planId", "job", "at"])
    .execute();
  await schema.createIndex("planEntriesByTime").on("planEntries").columns(["planId", "at", "job"]).execute();
  await schema
    .createTable("planOverrides")
    .addColumn("job", name, required)
    .addColumn("at", "bigint", required)
    .addColumn("member", name, required)
    .addColumn("madeAt", "bigint", required)
    .addColumn("madeBy", "text", required)
    .addPrimaryKeyConstraint("planOverridesKey", ["job", "at"])
    .execute();
};
