import type { Request, Response } from "express";
import type { Authenticate } from "./router.js";

const RECHECK_ACCESS = 15_000;

/** The answers that wait for something. Each stops waiting when its reader goes, or when the host stops. */
export class Patience {
  readonly #waiting = new Set<() => void>();
  readonly #authenticate: Authenticate;
  #over = false;

  constructor(authenticate: Authenticate) {
    this.#authenticate = authenticate;
  }

  /** Calls `stop` after `time`, or earlier; but not once the answer is complete. */
  limit(response: Response, time: number, stop: () => void): void {
    if (this.#over || response.destroyed) return stop();
    const end = (): void => {
      clearTimeout(timer);
      if (this.#waiting.delete(end) && !response.writableEnded) stop();
    };
    const timer = time === Infinity ? undefined : setTimeout(end, time);
    this.#waiting.add(end);
    response.once("close", end);
  }

  /** For an answer with no time limit. It also ends when its token is revoked. */
  signal(request: Request, response: Response): AbortSignal {
    const controller = new AbortController();
    const recheck = setInterval(
      () => void this.#authenticate(request).catch(() => controller.abort()),
      RECHECK_ACCESS,
    ).unref();
    this.limit(response, Infinity, () => controller.abort());
    if (response.destroyed) clearInterval(recheck);
    response.once("close", () => clearInterval(recheck));
    return controller.signal;
  }

  end(): void {
    this.#over = true;
    for (const end of this.#waiting) end();
  }
}
