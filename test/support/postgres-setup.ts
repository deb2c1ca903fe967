// Starts one PostgreSQL server for all tests.
import { startPostgres } from "../../scripts/postgres-server.mjs";

export default async function setup({ provide }) {
  const { url, remove } = await startPostgres("fsync=off", "max_connections=300");
  provide("postgres", url);
  return remove;
}
