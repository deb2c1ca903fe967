export { looksLikeCtmai } from "./ctmai/source/envelope.js";
export * from "./ctmai/import.js";
