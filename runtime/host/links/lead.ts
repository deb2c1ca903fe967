import type { Finding, RunNeed } from "../../scheduler/index.js";
import {
  type Database,
  type RemoteSubject,
  announce,
  mirrorStateOf,
  readLink,
  setMirrorState,
} from "../../store/index.js";
import { linkTopics } from "./topics.js";

type Lead = Finding & { readonly topics: readonly string[] };

/**
 * How a need on a linked server stands. `find` looks into the copy of its runs. What any run has done stays true, but
 * which run is the latest can change: that counts only if the server has answered since `notBefore`.
 */
export async function linkedLead(
  tx: Database,
  { instance }: RunNeed,
  subject: RemoteSubject,
  notBefore: number,
  find: () => Promise<Finding>,
): Promise<Lead> {
  const topics = [linkTopics.runsOf(subject), linkTopics.standing(subject.server)];
  const waits = (remark: string, ...more: string[]): Lead => ({
    prospect: "waits",
    remark,
    topics: [...topics, ...more],
  });
  const link = await readLink(tx, subject.server);
  if (!link) return waits("there is no such server");
  const state = await mirrorStateOf(tx, subject);
  if (state === undefined) await setMirrorState(tx, subject, "wanted");
  const finding = state === undefined || state === "wanted" ? undefined : await find();
  const holds = finding?.prospect === "holds";
  if (holds && instance.startsWith("any")) return { ...finding, topics };
  if (link.failure !== null) return waits(`the server cannot be reached: ${link.failure}`);
  if (!finding || (holds && (link.currentAt ?? 0) < notBefore)) {
    announce(tx, "links");
    return waits("the server is being asked", ...(finding ? [linkTopics.news(subject.server)] : []));
  }
  return !holds && state === "missing"
    ? waits(`it had no such ${subject.kind} when it was asked`)
    : { ...finding, topics };
}
