// Looks into a WSDL. It runs in the checker's process, never in the host's.
import { basename } from "node:path/posix";
import { loadSoap } from "../../calls/index.js";
import { type Limits, Refusal } from "../../definitions/index.js";
import type { SoapArguments, SoapValue } from "../../pipeline/index.js";
import type { EnvelopeRequest, WsdlOutline, WsdlRequest } from "../../protocol/index.js";
import type { Answers } from "../catalog/index.js";
import { badValue } from "../rejection.js";

export interface WsdlPlace extends Pick<Answers, "download"> {
  /** Holds the request's files, and nothing else. */
  readonly folder: string;
  readonly limits: Limits;
}

type Soap = Awaited<ReturnType<typeof loadSoap>>;
type Wsdl = Awaited<ReturnType<Soap["readWsdl"]>>;

/** Throws InvalidInput. */
export function outlineFor(request: WsdlRequest, place: WsdlPlace): Promise<WsdlOutline> {
  return withWsdl(request, place, (wsdl, { outlineOf }) => ({
    name: wsdl.name ?? basename(request.wsdl.replace(/[?#].*/s, "")),
    services: outlineOf(wsdl),
  }));
}

/** Throws InvalidInput. */
export function envelopeFor(request: EnvelopeRequest, place: WsdlPlace): Promise<string> {
  const args = request.args && (asValue(request.args) as SoapArguments);
  return withWsdl(request, place, (wsdl, { sampleEnvelope }) => sampleEnvelope(wsdl, { ...request, args }));
}

async function withWsdl<T>(
  { wsdl }: WsdlRequest,
  place: WsdlPlace,
  use: (wsdl: Wsdl, soap: Soap) => T | Promise<T>,
): Promise<T> {
  const soap = await loadSoap();
  async function download(url: URL): Promise<{ text: string; from: URL }> {
    const answer = await place.download(url.href);
    if ("refusal" in answer) throw new Refusal(answer.refusal);
    return { text: answer.text, from: new URL(answer.from) };
  }
  try {
    if (wsdl.includes("{{"))
      throw new Refusal("a template has a value only in a run", { fix: "Give the URL or the file itself." });
    const source = { wsdl, pluginFolder: place.folder, limit: place.limits.document, network: { download } };
    return await use(await soap.readWsdl(source), soap);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw badValue(error instanceof soap.KeyRefusal ? error.path.join(".") : "wsdl", error.message, error.fix);
  }
}

function asValue(value: unknown): SoapValue {
  if (value === null || typeof value === "string") return value;
  if (Array.isArray(value)) return value.map(asValue);
  if (typeof value !== "object") return JSON.stringify(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asValue(item)]));
}
