import type { Migration } from "./columns.js";

export const plans: Migration = async () => {};
