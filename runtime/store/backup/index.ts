export { type BackupHeader, readBackupHeader } from "./format.js";
export { loadBackup } from "./load.js";
export { type Moved, moveToPostgres } from "./move.js";
export { type Saved, saveBackup } from "./save.js";
export { writeNewFile } from "./new-file.js";
export { LineWriter } from "./lines.js";
