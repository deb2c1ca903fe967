/** What a call answered. It can be far larger than memory, so it is read only when a rule asks. */
export interface Body {
  /** In bytes. */
  readonly size: number;
  /** Throws a Refusal past the response limit. */
  text(): string;
  /** Each line without its line end, at any size. Throws a Refusal at a line that is past the response limit. */
  lines(): Iterable<string>;
}

export interface CommandReply {
  readonly kind: "exit";
  /** 128 plus the signal's number, if a signal ended the command. None if we cut it short. */
  readonly exit?: number;
  readonly signal?: string;
  /** Standard output. */
  readonly body: Body;
}

export interface HttpReply {
  readonly kind: "response";
  readonly status: number;
  /** By lower-case name, one item for each time that the header came. The object has no prototype. */
  readonly headers: Readonly<Record<string, readonly string[]>>;
  readonly body: Body;
  /** The request was carried out, and this answers the GET that it was redirected to. */
  readonly carriedOut?: boolean;
  /** A SOAP fault's code and text. */
  readonly fault?: string;
  /** The token that the request was made with, where `auth.keep` asks for it. */
  readonly token?: string;
}

export type Reply = CommandReply | HttpReply;
