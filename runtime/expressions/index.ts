export * from "./template/piece.js";
export * from "./template/xml-text.js";
