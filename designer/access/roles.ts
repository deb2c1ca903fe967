import type { Role } from "../../runtime/protocol/index.js";
import type { Options } from "../ui/inputs.js";

export const ROLE_OPTIONS: Options<Role> = [
  ["viewer", "Viewer: reads"],
  ["operator", "Operator: also runs jobs"],
  ["author", "Author: also edits and publishes"],
  ["admin", "Admin: also manages access"],
];
