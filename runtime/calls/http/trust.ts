import type { Tls } from "../../pipeline/index.js";

/** The settings that also hold for a server other than the one they were written for: whom to trust, and no identity. */
export function trustOnly(tls: Tls | undefined): Tls | undefined {
  return tls && { ca: tls.ca, verify: tls.verify };
}
