import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type Account,
  type CallContext,
  MARK_VARIABLE,
  type StartOrder,
  bytesToKeep,
  planCommand,
  timeLimit,
} from "../calls/index.js";
import type { CommandCall } from "../pipeline/index.js";

/** Throws a Refusal if the command cannot start. */
export function startOrder(id: string, call: CommandCall, context: CallContext, account?: Account): StartOrder {
  const { folder, env, limits } = context;
  const mark = randomUUID();
  const user = account && { HOME: account.home, USER: account.name, LOGNAME: account.name };
  const plan = planCommand({ ...call, env: { ...user, ...call.env, [MARK_VARIABLE]: mark } }, { folder, env }, (name) =>
    join(tmpdir(), `jobwright-${randomUUID()}`, name),
  );
  const kept =
    call.use === "stream"
      ? { body: 0 }
      : { half: Math.ceil(limits.output / 2), body: bytesToKeep(call.use, limits.response) };
  return { start: id, plan, timeLimit: timeLimit(call), ...kept };
}
