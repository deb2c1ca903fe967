export type { ExpressionContext } from "./context.js";
export { checkExpressions, resolveExpressions } from "./resolve.js";
export { formatInstant, parseInstant } from "./time/instant.js";
export { checkLocale } from "./time/locale.js";
export { checkZone } from "./time/zone.js";
