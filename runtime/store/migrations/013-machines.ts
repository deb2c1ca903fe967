import type { Migration } from "./columns.js";

export const machines: Migration = async () => {};
