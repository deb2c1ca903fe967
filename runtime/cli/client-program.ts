// The commands that call a host. Their flags are in flags/, and each command's own file is loaded only when it runs.
import type { Command } from "commander";
import { addAccessCommands } from "./flags/access.js";
import { addChannelCommands } from "./flags/channels.js";
import { addAllocationCommands } from "./flags/allocation.js";
import { addMachineCommands } from "./flags/machines.js";
import { addAuditCommands } from "./flags/audit.js";
import { addAlertCommands } from "./flags/alerts.js";
import { addDirectoryCommands } from "./flags/directory.js";
import { addDocumentCommands } from "./flags/documents.js";
import { addLifecycleCommands } from "./flags/lifecycle.js";
import { addLinkCommands } from "./flags/links.js";
import { addMonitorCommands } from "./flags/monitor.js";
import { addPermissionCommands } from "./flags/permissions.js";
import { addQueueCommands } from "./flags/queues.js";
import { addRunCommands } from "./flags/runs.js";
import { addSlaCommands } from "./flags/slas.js";
import { addStatusCommands } from "./flags/status.js";
import { addVariableCommands } from "./flags/variables.js";
import { addWaitingCommands } from "./flags/waiting.js";
import { addWorkerCommands } from "./flags/workers.js";

export function addClientCommands(jobwright: Command): void {
  const { length } = jobwright.commands;
  addDocumentCommands(jobwright);
  addDirectoryCommands(jobwright);
  addLifecycleCommands(jobwright);
  addRunCommands(jobwright);
  addMonitorCommands(jobwright);
  addSlaCommands(jobwright);
  addWaitingCommands(jobwright);
  addVariableCommands(jobwright);
  addAlertCommands(jobwright);
  addAllocationCommands(jobwright);
  addLinkCommands(jobwright);
  addChannelCommands(jobwright);
  addMachineCommands(jobwright);
  addStatusCommands(jobwright);
  addQueueCommands(jobwright);
  addWorkerCommands(jobwright);
  addAuditCommands(jobwright);
  addAccessCommands(jobwright);
  addPermissionCommands(jobwright);
  for (const added of jobwright.commands.slice(length)) added.helpGroup("Commands that call a host:");
}
