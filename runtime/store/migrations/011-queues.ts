import type { Migration } from "./columns.js";

export const queues: Migration = async () => {};
