export { moveInTests, renameStepInTests, revalueInTests } from "./in-tests.js";
export { type KnownName, namesAt } from "./known-names.js";
export { faultInNewName } from "./new-name.js";
export { parametersOf } from "./parameters.js";
export { type Sources, renameName, renamePreset } from "./rename.js";
export { isCondition, usesOf } from "./uses.js";
