import type { Environment } from "../../calls/index.js";
import {
  DEFAULT_LIMITS,
  InvalidInput,
  type Place,
  checkDocument,
  hasErrors,
  readDocument,
  tidyProblems,
  toList,
} from "../../definitions/index.js";
import { readBytes } from "../../runner/index.js";
import { LONGEST_WAIT, readDuration } from "./duration.js";
import { templateFaults } from "./notice.js";
import { DEFAULT_ACTION, DEFAULT_POLICY, type FailureAction, type Policy } from "./policy.js";
import { readMail } from "./read-mail.js";
import { type ActionDefinition, policySchema } from "./schema.js";

/** The policy in `file`, or the default. It throws InvalidInput with every problem. */
export async function readPolicy(file: string | undefined, env: Environment): Promise<Policy> {
  if (file === undefined) return DEFAULT_POLICY;
  const content = await readBytes(file, DEFAULT_LIMITS.document);
  const { source, document } = readDocument(content, "policy", { file, confidential: true });
  const policy = document && (await toPolicy(document, env));
  if (!policy || hasErrors(source.problems)) throw new InvalidInput(tidyProblems(source.problems));
  return policy;
}

async function toPolicy(document: Place, env: Environment): Promise<Policy | undefined> {
  const written = checkDocument(document, policySchema);
  if (!written) return undefined;
  const hasMail = written.mail !== undefined || document.removed().some(([key]) => key === "mail");
  const actions = written.actions?.map((action, index) => toAction(action, document.at("actions", index), hasMail));
  return {
    mail: written.mail && (await readMail(written.mail, document.at("mail"), env)),
    resetPeriod: readDuration(document, "resetPeriod", { least: 1 }) ?? DEFAULT_POLICY.resetPeriod,
    actions: actions ?? DEFAULT_POLICY.actions,
  };
}

function toAction(action: ActionDefinition, place: Place, hasMail: boolean): FailureAction {
  const recipients = toList(action.recipients);
  if (recipients.length > 0 && !hasMail) {
    place.at("recipients").key.error("there are recipients, but no mail server", {
      fix: 'Add "mail", with "server" and "from".',
    });
  }
  for (const key of ["subject", "message"] as const) {
    for (const fault of templateFaults(action[key] ?? "")) place.at(key).refuse(fault);
  }
  return {
    ...DEFAULT_ACTION,
    ...action,
    delay: readDuration(place, "delay", { most: LONGEST_WAIT }) ?? DEFAULT_ACTION.delay,
    recipients,
  };
}
