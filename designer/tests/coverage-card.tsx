import { ArrowRight } from "lucide-react";
import { type ReactNode, memo, useState } from "react";
import type { TestReport } from "../../runtime/protocol/index.js";
import { describePlace } from "../draft/labels.js";
import { PartLink, SentRule } from "../try/part-link.js";
import { isRule } from "../try/places.js";
import { Button } from "../ui/button.js";
import type { TestRun } from "./test-runs.js";

const FIRST_SHOWN = 50;

export const CoverageCard = memo(function CoverageCard({ run }: { readonly run: TestRun }): ReactNode {
  const { doc, report, missed } = run;
  const [showsAll, setShowsAll] = useState(false);
  const parts = showsAll ? missed.parts : missed.parts.slice(0, FIRST_SHOWN);
  return (
    <section className="card flush tests-file" aria-label="Coverage">
      <div className="row wrap tests-head">
        <h3 className="grow">Coverage</h3>
        <Meter label="Steps" tally={report.coverage.steps} />
        <Meter label="Rules" tally={report.coverage.rules} />
      </div>
      <ul>
        {parts.length === 0 && <li className="muted">The tests reach every step and every rule.</li>}
        {parts.length > 0 && <li className="muted">No test reaches these:</li>}
        {parts.map((path, index) => (
          <li key={index} className="tests-missed">
            <PartLink {...{ doc, path }}>
              <span className={isRule(path) ? "help" : undefined}>{describePlace(doc, path)}</span>
              {isRule(path) && <SentRule {...{ doc, path }} />}
              <ArrowRight aria-hidden />
            </PartLink>
          </li>
        ))}
        {parts.length < missed.parts.length && (
          <li>
            <Button small onPress={() => setShowsAll(true)}>
              Show all {missed.parts.length}
            </Button>
          </li>
        )}
      </ul>
    </section>
  );
});

function Meter(props: { readonly label: string; readonly tally: TestReport["coverage"]["steps"] }): ReactNode {
  const { reached, total } = props.tally;
  if (total === 0) return null;
  return (
    <p className={`row tests-meter ${reached === total ? "good" : "info"}`}>
      {props.label}: {reached} of {total}
      <span aria-hidden>
        <span style={{ width: `${(100 * reached) / total}%` }} />
      </span>
    </p>
  );
}
