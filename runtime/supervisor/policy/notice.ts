// The words of a mail about a failure.
import { Refusal, printable, suggest } from "../../definitions/index.js";
import type { FailureAction } from "./policy.js";

export interface Facts {
  readonly server: string;
  readonly failures: number;
  readonly resetPeriod: number;
  readonly cause: string;
  readonly report: string | undefined;
}

export interface Notice {
  readonly recipients: readonly string[];
  readonly subject: string;
  readonly text: string;
}

const VALUES = new Map<string, (facts: Facts) => string>([
  ["{{server}}", ({ server }) => server],
  ["{{failures}}", ({ failures }) => String(failures)],
  ["{{resetPeriod}}", ({ resetPeriod }) => String(Number((resetPeriod / 60_000).toPrecision(6)))],
  ["{{cause}}", ({ cause }) => cause],
  ["{{report}}", ({ report }) => report ?? "(none could be written)"],
]);

const OTHER_SPELLINGS = new Map([
  ["%servername%", "{{server}}"],
  ["%failurecount%", "{{failures}}"],
  ["%resetperiod%", "{{resetPeriod}}"],
]);

// Two letters between percent signs are more likely a byte of a URL.
const PLACEHOLDER = /\{\{[^{}]*\}\}|%[a-z]{3,}%/gi;

const SUBJECT = "The Jobwright host on {{server}} has failed";

function defaultMessage(restart: boolean): string {
  return `The Jobwright host on {{server}} {{cause}}.
It will ${restart ? "be" : "not be"} restarted.

This is failure {{failures}}. The count starts again after {{resetPeriod}} minutes without one.
Crash report: {{report}}
`;
}

function valueOf(placeholder: string): ((facts: Facts) => string) | undefined {
  return VALUES.get(OTHER_SPELLINGS.get(placeholder.toLowerCase()) ?? placeholder.replaceAll(" ", ""));
}

/** One for each placeholder that stands for nothing. */
export function templateFaults(template: string): Refusal[] {
  return (template.match(PLACEHOLDER) ?? [])
    .filter((placeholder) => !valueOf(placeholder))
    .map((culprit) => {
      const fix = suggest(culprit, (culprit.startsWith("%") ? OTHER_SPELLINGS : VALUES).keys());
      return new Refusal(`${culprit} is not known in a mail about a failure`, { fix, culprit });
    });
}

export function composeNotice({ recipients, restart, subject, message }: FailureAction, facts: Facts): Notice {
  const fill = (template: string): string =>
    template.replace(PLACEHOLDER, (placeholder) => valueOf(placeholder)?.(facts) ?? placeholder);
  return {
    recipients,
    // A line end in a header would start another header.
    subject: printable(fill(subject ?? SUBJECT)).trim(),
    text: fill(message ?? defaultMessage(restart)),
  };
}
