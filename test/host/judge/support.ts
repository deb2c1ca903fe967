import { onTestFinished } from "vitest";
import { Spool, spooledBody } from "../../../runtime/calls/index.js";
import { Judge, judgeLimits } from "../../../runtime/host/judge/judge.js";

/** An XPath that takes hours over `CROWD`. */
export const ENDLESS = `"count(//a[following::a[following::a[following::a[following::b]]]])"`;
export const CROWD = `<r>${"<a/>".repeat(2000)}</r>`;

export function newJudge(changes) {
  const judge = new Judge({ ...judgeLimits(), ...changes });
  onTestFinished(() => judge.close());
  return judge;
}

export function bodyOf(content, limit = 2 ** 26, newDecoder = undefined) {
  const spool = new Spool();
  spool.write(Buffer.from(content));
  onTestFinished(() => spool.dispose());
  return spooledBody(spool, limit, newDecoder);
}

export const response = (body, status = 200, headers = {}) => ({
  kind: "response",
  status,
  headers: Object.assign(Object.create(null), headers),
  body: typeof body === "string" ? bodyOf(body) : body,
});
