import type { Transport } from "../../calls/index.js";
import type { Position } from "../../definitions/index.js";
import type { Secrets } from "../../expressions/index.js";
import type { CallRequest, Pair, RestCall, Transition } from "../../pipeline/index.js";
import type { DraftPosition, TryEvent } from "../../protocol/index.js";
import { type FlightOutcome, type Follower, describeBody } from "../../runner/index.js";
import { type Shown, shownBody, shownHeaders, shownText } from "./shown.js";

export const LARGEST_BODY = 1024 * 1024;
const LONGEST_LINE = 64 * 1024;

/** What the reports of one try share. */
export interface Newsroom {
  readonly secrets: Secrets;
  tell(event: TryEvent): void;
  /** Bytes that a body may show now. */
  room(): number;
  /** Masked, as they are after `transition`. Without one, as they were last. */
  parameters(transition: Transition | undefined): Record<string, string>;
}

/** The `call` event and the `reply` event of one call. */
export class CallReport implements Follower {
  readonly #number: number;
  readonly #request: CallRequest;
  readonly #newsroom: Newsroom;
  readonly #began = performance.now();
  /** The start of each, not masked: the rules may yet name a secret in it. */
  readonly #printed = { stdout: "", stderr: "" };
  #announced: RestCall | undefined;
  #told = false;

  constructor(number: number, request: CallRequest, newsroom: Newsroom) {
    this.#number = number;
    this.#request = request;
    this.#newsroom = newsroom;
    if (request.call.kind === "command") this.#tellCall(request.call.display);
  }

  announced(request: RestCall): void {
    this.#announced = request;
  }

  /** The request is told as it leaves, with its credentials. Those for a token or a WSDL are not. */
  tap(transport: Transport): Transport {
    return (request, context) => {
      const { method, url } = this.#announced ?? {};
      // First, since a recording marks what looks like a credential as it passes.
      const reply = transport(request, context);
      if (request.method === method && request.url === url) this.#tellRequest(request);
      return reply;
    };
  }

  printed(stream: "stdout" | "stderr", text: string): void {
    if (this.#printed[stream].length <= LARGEST_BODY) this.#printed[stream] += text;
  }

  landed(outcome: FlightOutcome, withhold: boolean, transition?: Transition): void {
    const { call, action } = this.#request;
    const { secrets } = this.#newsroom;
    if (this.#announced) this.#tellRequest(this.#announced);
    else if (call.kind === "soap") this.#tellCall(call.endpoint ?? call.wsdl ?? "");

    // No rule has seen what a command printed before it was lost.
    const hidden = withhold || (action.revealsSecrets && !outcome.body);
    const received = outcome.kind === "response" ? Object.entries(outcome.headers) : [];
    const headers = received
      .filter(([name]) => !hidden || name === "content-type")
      .flatMap(([name, values]) => values.map((value): Pair => [name, value]));
    const notes = transition?.notes.filter((note) => note.kind === "matched") ?? [];
    const matched = new Map(notes.map(({ rule, unfound }) => [rule, unfound && [...unfound]]));
    this.#newsroom.tell({
      type: "reply",
      call: this.#number,
      ms: Math.round(performance.now() - this.#began),
      code: outcome.kind === "response" ? outcome.status : outcome.kind === "exit" ? outcome.exit : undefined,
      error: outcome.kind === "error" ? secrets.mask(outcome.message) : undefined,
      headers: shownHeaders(headers, secrets),
      ...(!hidden && this.#textsOf(outcome)),
      matched: Array.from(matched, ([{ position }, unfound]) => ({ ...placeOf(position), unfound })),
      parameters: this.#newsroom.parameters(transition),
    });
  }

  #textsOf(outcome: FlightOutcome): { body?: Shown; stderr?: Shown } {
    const [{ secrets }, room] = [this.#newsroom, this.#newsroom.room()];
    if (outcome.kind === "response") return { body: shownBody(outcome.body, secrets, room) };
    if (this.#request.call.kind !== "command") return {};
    const { stdout, stderr } = this.#printed;
    return {
      body: shownText(stdout, secrets, room),
      stderr: stderr === "" ? undefined : shownText(stderr, secrets, room),
    };
  }

  #tellRequest({ method, url, headers, body }: Pick<RestCall, "method" | "url" | "headers" | "body">): void {
    this.#tellCall(`${method} ${url}`, headers, body && describeBody(body));
  }

  #tellCall(line: string, headers: readonly Pair[] = [], body?: string): void {
    if (this.#told) return;
    this.#told = true;
    const { step, action, call } = this.#request;
    const { secrets } = this.#newsroom;
    const { text, cut } = shownText(line, secrets, LONGEST_LINE);
    this.#newsroom.tell({
      type: "call",
      call: this.#number,
      step: step.name,
      slot: action.slot,
      at: placeOf(action.position),
      kind: call.kind,
      line: cut ? `${text}…` : text,
      headers: shownHeaders(headers, secrets),
      body: body === undefined ? undefined : shownText(body, secrets, this.#newsroom.room()),
    });
  }
}

export function placeOf({ line, column }: Position): DraftPosition {
  return { line, column };
}
