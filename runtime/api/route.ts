// A route is described once. The checks of its input, its guard and its OpenAPI entry all come from this.
import type { Request, Response } from "express";
import type * as z from "zod";
import type { Principal } from "../host/index.js";
import type { Role } from "../protocol/index.js";

export interface Route<
  Query = unknown,
  Body = unknown,
  Reply = unknown,
  Guard extends Role | "anyone" = Role | "anyone",
> {
  /** OpenAPI's `operationId`. */
  readonly id: string;
  readonly method: "get" | "post" | "put" | "patch" | "delete";
  /** Below the API's root, with `:name` for a parameter. */
  readonly path: string;
  readonly summary: string;
  /** The least role that may call it. A route for anyone does its own checking, and takes only a small body. */
  readonly role: Guard;
  readonly query?: z.ZodType<Query>;
  /** The request headers that it reads, each with its help. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Of a JSON body. No body counts as `{}`. */
  readonly body?: z.ZodType<Body>;
  /** For a body that the route reads from `bytes` itself: its media types, each with what it holds. */
  readonly accepts?: Readonly<Record<string, z.ZodType>>;
  /** In bytes, for a route for anyone. */
  readonly largestBody?: number;
  /** Default: 200 with a `reply` or `produces`, else 204. */
  readonly status?: number;
  /** Of what `handle` returns, which is sent as JSON. */
  readonly reply?: z.ZodType<Reply>;
  /** For a route that answers through `response` itself and returns nothing: its media types. */
  readonly produces?: Readonly<Record<string, z.ZodType>>;
  handle(exchange: Exchange<Query, Body, Guard>): Promise<NoInfer<Reply>> | NoInfer<Reply>;
}

export interface Exchange<Query, Body, Guard> {
  readonly principal: Guard extends Role ? Principal : undefined;
  /** A parameter of the path, decoded. */
  readonly param: (name: string) => string;
  readonly query: Query;
  readonly body: Body;
  /** The body as it came, after decompression. */
  readonly bytes: Buffer;
  readonly request: Request;
  readonly response: Response;
}

/** Infers the types of a route's handler from its schemas. */
export function route<Guard extends Role | "anyone", Query = undefined, Body = undefined, Reply = unknown>(
  described: Route<Query, Body, Reply, Guard>,
): Route {
  return described;
}
