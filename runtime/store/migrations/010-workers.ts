import { type Migration, primary, required } from "./columns.js";

export const workers: Migration = async ({ schema }, { name, bytes }) => {
  await schema
    .createTable("workers")
    .addColumn("name", name, primary)
    .addColumn("role", "text", required)
    .addColumn("state", "text", required)
    .addColumn("session", "text", required)
    .addColumn("place", "text", required)
    .addColumn("seniority", "bigint", required)
    .addColumn("queuedOnly", "integer", required)
    .addColumn("patience", "bigint", required)
    .addColumn("version", "text", required)
    .addColumn("url", "text")
    .addColumn("carrier", "text")
    .addColumn("joinedAt", "bigint", required)
    .addColumn("leftAt", "bigint")
    .addColumn("removedAt", "bigint")
    .addColumn("seenAt", "bigint", required)
    .addColumn("facts", "text", required)
    .addColumn("load", "text", required)
    .execute();
  await schema
    .createTable("editions")
    .addColumn("topic", name, primary)
    .addColumn("number", "bigint", required)
    .execute();
  await schema
    .createTable("errands")
    .addColumn("id", name, primary)
    .addColumn("session", "text", required)
    .addColumn("askedAt", "bigint", required)
    .addColumn("question", bytes, required)
    .addColumn("answer", bytes)
    .execute();
  await schema
    .createTable("wrongGuesses")
    .addColumn("source", "text", required)
    .addColumn("at", "bigint", required)
    .execute();
  await schema.alterTable("runs").addColumn("holder", name).execute();
  await schema.alterTable("runs").addColumn("claim", "bigint").execute();
  await schema.alterTable("runs").addColumn("part", "text").execute();
};
