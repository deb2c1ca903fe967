// The public library for calling a host: `jobwright/client`. It loads nothing but Node's own modules.
export { Client, HostError, InvalidCallback, UsageError, verifyCallback } from "./client/index.js";
export type { CallOptions, CallbackHeaders, ClientOptions, EventFilter, RunEvent, RunFilter } from "./client/index.js";
export type {
  Applied,
  Bundle,
  Callback,
  Change,
  Choices,
  DocumentKind,
  HostEvent,
  HostStatus,
  Identity,
  LoadRequest,
  NewToken,
  RestartRequest,
  Revision,
  Role,
  Run,
  RunStatus,
  StoredDocument,
  Submission,
  Token,
  TokenRequest,
  Trial,
  User,
  UserChange,
} from "./protocol/index.js";
