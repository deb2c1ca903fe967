export { type KnownName, namesAt } from "./known-names.js";
export { faultInNewName } from "./new-name.js";
export { parametersOf } from "./parameters.js";
export { type Sources, renameName, renamePreset, renameStep } from "./rename.js";
export { usesOf } from "./uses.js";
