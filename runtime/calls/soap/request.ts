import { Refusal } from "../../definitions/index.js";
import type { CallError, Pair, RestCall, SoapCall } from "../../pipeline/index.js";
import type { TokenCache } from "../auth/index.js";
import type { CallContext } from "../world.js";
import type { WsdlCache } from "./cache.js";
import { type Target, candidates, onlyTarget, preferredTarget } from "./choose.js";
import { downloader, httpUrl } from "./download.js";
import { writeEnvelope } from "./envelope.js";
import { buildPayload } from "./payload.js";
import { asRefusal, notSent } from "./refusals.js";
import { type SoapVersion, envelopeVersion } from "./version.js";
import type { Wsdl } from "./wsdl.js";
import { type QName, child, parseRoot, sameName } from "./xml.js";

/** An envelope, and what the WSDL says about sending it. */
interface Message {
  readonly envelope: string;
  readonly version: SoapVersion;
  readonly address?: string;
  readonly action?: string;
}

/** The POST that `call` means. Nothing is sent but requests for its WSDL. */
export async function soapRequest(
  call: SoapCall,
  context: CallContext,
  { tokens, wsdls }: { tokens: TokenCache; wsdls: WsdlCache },
): Promise<RestCall | CallError> {
  async function loadWsdl(): Promise<Wsdl> {
    if (!call.wsdl) throw new Refusal("the call has no WSDL", { fix: "Set wsdl, or both endpoint and envelope." });
    const { pluginFolder, limits } = context;
    const network = downloader(call, context, tokens);
    return wsdls.get({ wsdl: call.wsdl, pluginFolder, limit: limits.document, network });
  }
  try {
    const { envelope } = call;
    const message = await (envelope === undefined
      ? fromArguments(call, await loadWsdl())
      : asWritten(envelope, call, loadWsdl));
    return post(call, message);
  } catch (error) {
    return notSent(asRefusal(error));
  }
}

async function fromArguments(call: SoapCall, wsdl: Wsdl): Promise<Message> {
  const { port, operation } = onlyTarget(candidates(wsdl, call));
  const { nodes, findings } = buildPayload(call.args ?? {}, operation, wsdl.schemas, "real");
  if (findings[0]) throw findings[0].refusal;
  const envelope = await writeEnvelope(port.version, nodes, call.soapHeader);
  try {
    parseRoot(envelope);
  } catch (error) {
    throw new Refusal(`the request cannot be sent: ${asRefusal(error).message}`, {
      fix: "Check that soapHeader is well-formed, and that each prefix in it and in args is declared.",
    });
  }
  return { envelope, version: port.version, address: port.address, action: operation.action };
}

async function asWritten(envelope: string, call: SoapCall, loadWsdl: () => Promise<Wsdl>): Promise<Message> {
  const { version, firstElement } = inspect(envelope);
  if (call.endpoint !== undefined && (!call.wsdl || call.action !== undefined)) return { envelope, version };
  const targets = candidates(await loadWsdl(), call);
  const fitting = targets.filter((target) => beginsWith(target, firstElement));
  const meant = fitting.length > 0 ? fitting : targets;
  // With its own action the call needs only an address, which any operation of the port gives.
  const { port, operation } = call.action === undefined ? onlyTarget(meant, version) : preferredTarget(meant, version);
  return { envelope, version, address: port.address, action: operation.action };
}

function inspect(envelope: string): { version: SoapVersion; firstElement?: QName } {
  try {
    const root = parseRoot(envelope);
    const first = child(child(root, "Body"));
    const firstElement = first && { namespace: first.namespaceURI ?? "", local: first.localName ?? "" };
    return { version: envelopeVersion(root) ?? "1.1", firstElement };
  } catch (error) {
    // It is the author's text, and some services take what we cannot parse.
    asRefusal(error);
    return { version: envelope.includes("/2003/05/soap-envelope") ? "1.2" : "1.1" };
  }
}

function beginsWith({ operation }: Target, element: QName | undefined): boolean {
  try {
    return element !== undefined && sameName(operation.body()[0]?.name, element);
  } catch (error) {
    // A gap in one operation's description must not hinder the others.
    asRefusal(error);
    return false;
  }
}

function post(call: SoapCall, message: Message): RestCall {
  const address = call.endpoint ?? message.address;
  const url = httpUrl(address?.trim());
  if (!url && call.endpoint !== undefined) {
    throw new Refusal(`the endpoint "${call.endpoint}" is not an http or https URL`);
  }
  if (!url) throw new Refusal("the WSDL gives no http or https address for this operation", { fix: "Set endpoint." });
  const overridden = new Set(call.headers.map(([name]) => name.toLowerCase()));
  const ours = protocolHeaders(message.version, call.action ?? message.action ?? "");
  return {
    kind: "rest",
    method: "POST",
    url: url.href,
    headers: [...ours.filter(([name]) => !overridden.has(name.toLowerCase())), ...call.headers],
    body: { kind: "text", text: message.envelope },
    auth: call.auth,
    tls: call.tls,
    timeout: call.timeout,
    // A fault is in the body, so that is needed even if no rule reads it.
    use: call.use === "none" ? "stream" : call.use,
  };
}

function protocolHeaders(version: SoapVersion, action: string): Pair[] {
  // An action is a URI. What a header cannot hold is percent-encoded, and quotes that an author put around it go.
  const uri = action
    .replace(/^"(.*)"$/s, "$1")
    .replace(/[^ -~]+|["\\]/gu, (text) => Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&"));
  if (version === "1.2") return [["Content-Type", `application/soap+xml; charset=utf-8${uri && `; action="${uri}"`}`]];
  return [
    ["Content-Type", "text/xml; charset=utf-8"],
    ["SOAPAction", `"${uri}"`],
  ];
}
