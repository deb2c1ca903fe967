import type { CallContext, CommandOutcome, Stored, StoredBody } from "../calls/index.js";
import type { CallRequest, RestCall } from "../pipeline/index.js";
import type { HttpReply } from "../rules/index.js";
import { Echo, type Echoed } from "./output/echo.js";
import type { JobOutput } from "./output/job-output.js";
import type { World } from "./world.js";

export type FlightOutcome = CommandOutcome | Stored<HttpReply>;

/** One call, from the moment that it is made until its reply has been shown and freed. */
export class Flight {
  readonly request: CallRequest;
  readonly landed: Promise<FlightOutcome>;
  readonly #echo: Echo;

  constructor(request: CallRequest, world: World, context: CallContext, output: JobOutput, before?: Echoed) {
    const { call } = request;
    const echo = new Echo(request, output, before);
    this.request = request;
    this.#echo = echo;
    if (call.kind === "command") {
      echo.command(call);
      this.landed = world.runCommand(call, context, echo.listen());
    } else {
      this.landed = world.caller.send(call, context, (sent) => {
        markLoginInUrl(sent, context);
        echo.request(sent);
      });
    }
  }

  get echoed(): Echoed {
    return this.#echo.echoed;
  }

  /** `withhold` keeps back what the rules have not cleared of secrets. */
  async close(outcome: FlightOutcome, withhold: boolean, saved = false): Promise<void> {
    const body: StoredBody | undefined = outcome.body;
    try {
      if (outcome.kind === "response") {
        const copying = this.#echo.response(outcome, outcome.body, withhold, saved);
        if (copying) await copying;
      } else {
        await this.#echo.endCommand(outcome.kind === "exit" ? outcome.exit : undefined, withhold || !body);
      }
    } finally {
      body?.dispose();
    }
  }
}

function markLoginInUrl({ url }: RestCall, { secrets }: CallContext): void {
  const password = url.includes("@") ? /^\w+:\/\/[^/:@]*:([^/@]+)@/.exec(url)?.[1] : undefined;
  if (password !== undefined) secrets.add(password);
}
