import { type Migration, primary, required } from "./columns.js";

export const machines: Migration = async ({ schema }, { name }) => {
  await schema
    .createTable("fleets")
    .addColumn("id", name, primary)
    .addColumn("queue", name, required)
    .addColumn("prefix", "text", required)
    .addColumn("managed", "text", required)
    .addColumn("pins", "text")
    .addColumn("retired", "integer", required)
    .addColumn("requested", "integer")
    .addColumn("written", "integer")
    .addColumn("wanted", "integer", required)
    .addColumn("failures", "integer", required)
    .addColumn("retryAt", "bigint", required)
    .addColumn("cause", "text")
    .addColumn("sweepAt", "bigint")
    .execute();
  await schema
    .createTable("machines")
    .addColumn("name", name, primary)
    .addColumn("fleet", name, required)
    .addColumn("queue", name, required)
    .addColumn("version", "bigint", required)
    .addColumn("state", "text", required)
    .addColumn("since", "bigint", required)
    .addColumn("createdAt", "bigint", required)
    .addColumn("doomed", "integer", required)
    .addColumn("pins", "text")
    .addColumn("sentAt", "bigint")
    .addColumn("seenAt", "bigint")
    .addColumn("answeredAt", "bigint")
    .addColumn("usedAt", "bigint")
    .addColumn("checkAt", "bigint", required)
    .addColumn("failures", "integer", required)
    .addColumn("refusal", "text")
    .addColumn("cause", "text")
    .addColumn("reference", "text")
    .addColumn("address", "text")
    .execute();
  await schema.createIndex("machinesOfQueue").on("machines").columns(["queue", "state"]).execute();
};
