import { type Migration, primary } from "./columns.js";

export const access: Migration = async ({ schema }, { name }) => {
  await schema.createTable("users").addColumn("name", name, primary).execute();
};
