import { MASK, type Secrets } from "../expressions/index.js";
import type { JobStatus, Next, RunState, StepStatus } from "../pipeline/index.js";

/** How a job ended. Secrets in it are masked. */
export interface JobSummary {
  readonly status: JobStatus;
  /** The step, the rule and the value that decided it. */
  readonly reason: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly steps: readonly { readonly name: string; readonly status: StepStatus }[];
}

export function summarize(
  state: RunState,
  { status, reason }: Extract<Next, { kind: "end" }>,
  secrets: Secrets,
): JobSummary {
  return {
    status,
    reason: secrets.mask(reason),
    parameters: maskedParameters(state, secrets),
    steps: state.steps.map((step) => ({ name: step.name, status: step.status })),
  };
}

export function maskedParameters({ parameters, secretNames }: RunState, secrets: Secrets): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [name, secretNames.includes(name) ? MASK : secrets.mask(value)]),
  );
}
