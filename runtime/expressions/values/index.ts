export type { ExpressionContext, RunFacts, VariableSource } from "./context.js";
export { variablesIn } from "./mentions.js";
export { checkExpressions, resolveExpressions, resolvePieces, resolveVariable } from "./resolve.js";
export { formatInstant, parseInstant } from "./time/instant.js";
export { checkLocale } from "./time/locale.js";
export { checkZone } from "./time/zone.js";
export { type Resolved, arrived, hasArrived, resolvedText } from "./value.js";
