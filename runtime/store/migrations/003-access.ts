import { type Migration, primary, required } from "./columns.js";

export const access: Migration = async ({ schema }, { name }) => {
  await schema
    .createTable("users")
    .addColumn("name", name, primary)
    .addColumn("role", "text", required)
    .addColumn("password", "text")
    .addColumn("createdAt", "bigint", required)
    .execute();

  await schema
    .createTable("tokens")
    .addColumn("name", name, primary)
    .addColumn("hash", name, required)
    .addColumn("role", "text", required)
    .addColumn("createdAt", "bigint", required)
    .addColumn("createdBy", "text", required)
    .addColumn("expiresAt", "bigint")
    .execute();
  await schema.createIndex("tokensByHash").on("tokens").column("hash").unique().execute();

  await schema
    .createTable("logins")
    .addColumn("hash", name, primary)
    .addColumn("user", name, (column) => column.notNull().references("users.name").onDelete("cascade"))
    .addColumn("expiresAt", "bigint", required)
    .execute();
};
