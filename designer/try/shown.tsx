import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button.js";
import { download } from "../ui/files.js";
import { shortened } from "./words.js";

const MOST_CHARACTERS = 20_000;

/** Of a long text, the start or the end. */
export function ShownText(props: { readonly label: string; readonly text: string; readonly end?: boolean }): ReactNode {
  const { label, text, end } = props;
  return (
    <>
      <pre className="code try-code" role="group" aria-label={label} tabIndex={0}>
        {end ? text.slice(-MOST_CHARACTERS) : text.slice(0, MOST_CHARACTERS)}
      </pre>
      {text.length > MOST_CHARACTERS && (
        <div className="row">
          <p className="help grow">Only its {end ? "end" : "start"} is shown.</p>
          <Button small icon={Download} onPress={() => download(`${label}.txt`, text)}>
            Download
          </Button>
        </div>
      )}
    </>
  );
}

export function Pairs({ pairs }: { readonly pairs: readonly (readonly [string, string])[] }): ReactNode {
  return (
    <dl className="try-pairs mono">
      {pairs.map(([name, value], index) => (
        <div key={index}>
          <dt>{name}</dt>
          <dd>{shortened(value, 2000)}</dd>
        </div>
      ))}
    </dl>
  );
}
