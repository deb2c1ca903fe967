import type { CallContext, CommandOutcome, OutputListener, Stored, StoredBody, Transport } from "../calls/index.js";
import type { CallRequest, RestCall, Transition } from "../pipeline/index.js";
import type { HttpReply } from "../rules/index.js";
import { Echo, type Echoed } from "./output/echo.js";
import type { JobOutput } from "./output/job-output.js";
import type { World } from "./world.js";

export type FlightOutcome = CommandOutcome | Stored<HttpReply>;

/** Sees one call from close by, with nothing masked. */
export interface Follower {
  /** The request as its author wrote it. */
  announced(request: RestCall): void;
  /** Gives the transport for all that the call sends. */
  tap(transport: Transport): Transport;
  printed(...output: Parameters<OutputListener>): void;
  /** Once the rules have run, and while the body can be read. There is no `transition` if no rule saw the outcome. */
  landed(outcome: FlightOutcome, withhold: boolean, transition?: Transition): void;
}

/** One call, from the moment that it is made until its reply has been shown and freed. */
export class Flight {
  readonly request: CallRequest;
  readonly landed: Promise<FlightOutcome>;
  readonly #echo: Echo;
  readonly #follower: Follower | undefined;

  constructor(
    request: CallRequest,
    world: World,
    context: CallContext,
    output: JobOutput,
    { before, follower }: { before?: Echoed; follower?: Follower },
  ) {
    const { call } = request;
    const echo = new Echo(request, output, before);
    this.request = request;
    this.#echo = echo;
    this.#follower = follower;
    if (call.kind === "command") {
      echo.command(call);
      const listen = echo.listen();
      this.landed = world.runCommand(call, context, (stream, text) => {
        follower?.printed(stream, text);
        return listen(stream, text);
      });
    } else {
      const tapped = follower ? { ...context, transport: follower.tap(context.transport) } : context;
      this.landed = world.caller.send(call, tapped, (sent) => {
        markLoginInUrl(sent, context);
        follower?.announced(sent);
        echo.request(sent);
      });
    }
  }

  get echoed(): Echoed {
    return this.#echo.echoed;
  }

  /** `withhold` keeps back what the rules have not cleared of secrets. */
  async close(outcome: FlightOutcome, withhold: boolean, saved = false, transition?: Transition): Promise<void> {
    const body: StoredBody | undefined = outcome.body;
    try {
      this.#follower?.landed(outcome, withhold, transition);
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
