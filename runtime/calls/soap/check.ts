import { DEFAULT_LIMITS } from "../../definitions/index.js";
import type { SoapCall } from "../../pipeline/index.js";
import type { WsdlCache } from "./cache.js";
import { candidates, onlyTarget } from "./choose.js";
import { NeedsNetwork } from "./documents.js";
import { buildPayload } from "./payload.js";
import { KeyRefusal, type SoapFinding, asRefusal } from "./refusals.js";

/**
 * What is wrong with `call`, as far as files can tell: a WSDL that needs the network gives no findings. Without `args`
 * the call may have an envelope, so it is not asked to name its operation.
 */
export async function checkSoapCall(
  call: Pick<SoapCall, "wsdl" | "service" | "port" | "operation" | "args">,
  pluginFolder: string,
  wsdls: WsdlCache,
): Promise<SoapFinding[]> {
  if (call.wsdl === undefined) return [];
  try {
    const wsdl = await wsdls.get({ wsdl: call.wsdl, pluginFolder, limit: DEFAULT_LIMITS.document });
    const targets = candidates(wsdl, call);
    if (!call.args) return [];
    return [...buildPayload(call.args, onlyTarget(targets).operation, wsdl.schemas, "dummies").findings];
  } catch (error) {
    if (error instanceof NeedsNetwork) return [];
    return [{ path: error instanceof KeyRefusal ? error.path : ["wsdl"], refusal: asRefusal(error) }];
  }
}
