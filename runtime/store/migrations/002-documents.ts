import type { Migration } from "./columns.js";

export const documents: Migration = async ({ schema }, { serial }) => {
  await schema.createTable("revisions").addColumn("id", serial).execute();
};
