import { type ReactNode, useCallback } from "react";
import type { Page, Run } from "../../runtime/protocol/index.js";
import { useLive } from "../api/live.js";
import { queryOf } from "../api/query.js";
import { requestJson } from "../api/request.js";
import { Link } from "../app/router.js";
import { lookOf } from "../monitor/status.js";
import { runPath } from "../monitor/words.js";
import { ErrorNotice, Loading } from "../ui/feedback.js";

/** Of a job that runs on every member of its queue. */
export function Parts({ run: { id } }: { readonly run: Run }): ReactNode {
  const { value, error, reload } = useLive(
    useCallback(
      (signal) => requestJson<Page<Run>>("GET", `/runs${queryOf({ folderRun: id, limit: "1000" })}`, { signal }),
      [id],
    ),
  );
  return (
    <section className="stack tight">
      <h2>On each member</h2>
      <ErrorNotice error={error} retry={reload} />
      <div className="card flush">
        {!value && !error && <Loading />}
        {value && (
          <table className="table" aria-label="Its run on each member">
            <thead>
              <tr>
                <th scope="col">Member</th>
                <th scope="col">Status</th>
                <th scope="col">Reason</th>
              </tr>
            </thead>
            <tbody>
              {value.items.toReversed().map((part) => (
                <tr key={part.id}>
                  <td>
                    <Link href={runPath(part)}>{part.member}</Link>
                  </td>
                  <td>
                    <span className={`badge ${lookOf(part).tone}`}>{lookOf(part).label}</span>
                  </td>
                  <td>{part.reason}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
    </section>
  );
}
