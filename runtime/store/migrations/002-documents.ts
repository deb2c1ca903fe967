import type { Kysely } from "kysely";
import { type Migration, required } from "./columns.js";

export const documents: Migration = async (db, { name, bytes, serial }) => {
  const { schema } = db;
  await schema
    .createTable("revisions")
    .addColumn("id", serial)
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("number", "integer", required)
    .addColumn("createdAt", "bigint", required)
    .addColumn("createdBy", "text", required)
    .addColumn("size", "integer", required)
    .addColumn("facts", "text", required)
    .addColumn("content", bytes, required)
    .execute();
  await schema.createIndex("revisionsByName").on("revisions").columns(["kind", "name", "number"]).unique().execute();

  await schema
    .createTable("documents")
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("folder", name, required)
    .addColumn("revisionId", "bigint", required)
    .addPrimaryKeyConstraint("documentsKey", ["kind", "name"])
    .execute();
  await schema.createIndex("documentsByFolder").on("documents").columns(["kind", "folder"]).execute();

  await schema
    .createTable("documentUses")
    .addColumn("kind", name, required)
    .addColumn("name", name, required)
    .addColumn("usedKind", name, required)
    .addColumn("usedName", name, required)
    .execute();
  await schema.createIndex("usesByUser").on("documentUses").columns(["kind", "name"]).execute();
  await schema.createIndex("usesByUsed").on("documentUses").columns(["usedKind", "usedName"]).execute();

  await schema.createTable("catalog").addColumn("version", "bigint", required).execute();
  await (db as Kysely<{ catalog: { version: number } }>).insertInto("catalog").values({ version: 0 }).execute();
};
