import { type CallContext, type Transport, loadSoap } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import { Secrets } from "../../expressions/index.js";
import type { Answers } from "../catalog/index.js";
import type { Engine } from "../runs/engine.js";

const TIME_LIMIT = 20_000;

/** The host fetches a WSDL for the process that reads it, with the proxies and the authorities that a job has. */
export function downloads(
  { stage, settings: { work, limits }, clock }: Engine,
  transport: Transport,
  signal: AbortSignal,
): Pick<Answers, "download"> {
  return {
    async download(url) {
      const [{ plainDownloader }, env] = await Promise.all([loadSoap(), stage.environment()]);
      const secrets = new Secrets();
      const context: CallContext = {
        transport,
        now: clock.now,
        env,
        folder: work,
        pluginFolder: work,
        limits,
        secrets,
        signal,
      };
      try {
        const { text, from } = await plainDownloader(context, TIME_LIMIT).download(new URL(url));
        return { text, from: from.href };
      } catch (error) {
        if (error instanceof Refusal) return { refusal: secrets.mask(error.message) };
        throw error;
      }
    },
  };
}
