export * from "./allocation.js";
export * from "./characteristics.js";
export * from "./hindrances.js";
export * from "./requires.js";
export * from "./schema.js";
export * from "./standing.js";
export * from "./every-member.js";
