import { EqualNot } from "lucide-react";
import type { ReactNode } from "react";
import type { TestReport } from "../../runtime/protocol/index.js";
import { describePlace } from "../draft/labels.js";
import type { YamlText } from "../text/index.js";
import { PartLink } from "../try/part-link.js";
import { partAt } from "../try/places.js";
import { reasonInFormWords } from "../try/words.js";
import { count } from "../ui/words.js";
import { rowTitle, splitAtDifference } from "./difference-text.js";

interface DifferenceProps {
  /** The text that was tested. */
  readonly doc: YamlText;
  readonly difference: NonNullable<TestReport["tests"][number]["difference"]>;
  readonly onEdit: (line: number) => void;
}

/** Why a test failed: what it expects, beside what the plug-in did. */
export function Difference({ doc, difference, onEdit }: DifferenceProps): ReactNode {
  const { headline, rows, more, line, at, ending } = difference;
  const path = at && partAt(doc, at);
  return (
    <div role="group" aria-label="Why it failed" className="stack tight tests-difference">
      <p>{reasonInFormWords(headline)}.</p>
      <table className="table">
        <thead>
          <tr>
            <th>Compared</th>
            <th>
              Expected
              {line !== undefined && (
                <button type="button" className="try-link" onClick={() => onEdit(line)}>
                  Line {line} of the file
                </button>
              )}
            </th>
            <th>
              Actual
              {path && <PartLink {...{ doc, path }}>{describePlace(doc, path)}</PartLink>}
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ label, expected, actual, same }, index) => (
            <tr key={index} className={same ? "muted" : undefined}>
              <th scope="row">
                {!same && <EqualNot role="img" aria-label="Differs" />}
                {rowTitle(label)}
              </th>
              <Side text={expected} other={same ? undefined : actual} />
              <Side text={actual} other={same ? undefined : expected} />
            </tr>
          ))}
        </tbody>
      </table>
      {more > 0 && <p className="help">And {count(more, "more row")}.</p>}
      {ending && <p className="help">{reasonInFormWords(ending)}</p>}
    </div>
  );
}

function Side({ text, other }: { readonly text?: string; readonly other?: string }): ReactNode {
  if (text === undefined) return <td className="muted">Nothing</td>;
  const [start, differing, end] = splitAtDifference(text, other ?? text);
  return (
    <td className="mono">
      {start}
      {differing && <mark>{differing}</mark>}
      {end}
    </td>
  );
}
