// Between `args` and `envelope`. Nothing is lost without a question.
import type { EnvelopeRequest } from "../../runtime/protocol/index.js";
import { ApiError, requestJson } from "../api/request.js";
import { mapOf, textOf } from "../draft/data.js";
import type { Spot } from "../draft/spot.js";
import { confirm } from "../ui/dialog.js";
import type { Request } from "./envelope.js";
import { plainEnvelope } from "./plain-envelope.js";
import type { Target } from "./target.js";
import type { Wsdl } from "./use-wsdl.js";

/** Undefined while the WSDL or the operation is not known. Throws ApiError. */
async function envelopeOf(
  call: Spot,
  wsdl: Wsdl,
  target: Target | undefined,
  request: Partial<Request>,
): Promise<string | undefined> {
  if (!wsdl.request || target?.operation === undefined || !target.fields) return undefined;
  const port = textOf(call.at("port").read()) || undefined;
  const body: EnvelopeRequest = {
    ...wsdl.request,
    service: target.service,
    port,
    operation: target.operation,
    ...request,
  };
  return (await requestJson<{ envelope: string }>("POST", "/drafts/envelope", { body })).envelope;
}

export async function toXml(call: Spot, wsdl: Wsdl, target: Target | undefined): Promise<void> {
  const before = call.read();
  const { args, soapHeader } = mapOf(before);
  const hasArguments = Object.keys(mapOf(args)).length > 0;
  const request = {
    args: hasArguments ? (args as Request["args"]) : undefined,
    soapHeader: textOf(soapHeader) || undefined,
  };
  const made = await envelopeOf(call, wsdl, target, request);
  const question = {
    title: "Write the XML without the WSDL?",
    message:
      "No operation of a WSDL is at hand, so the arguments get no namespace and stay in the order written. Check the XML before you send it.",
    action: "Edit as XML",
  };
  if (made === undefined && hasArguments && !(await confirm(question))) return;
  change(call, before, { envelope: made ?? plainEnvelope(before), args: undefined, soapHeader: undefined });
}

export async function toTree(call: Spot, wsdl: Wsdl, target: Target | undefined): Promise<void> {
  const before = call.read();
  const written = textOf(mapOf(before).envelope);
  const { requestsIn, saySame } = await import("./envelope.js");
  const requests = requestsIn(written, target?.fields?.map(({ name }) => name) ?? []);
  let faithful: Request | undefined;
  for (const request of requests) {
    const made = await envelopeOf(call, wsdl, target, request).catch((error: unknown) => {
      if (error instanceof ApiError) return undefined;
      throw error;
    });
    if (made !== undefined && saySame(written, made)) faithful = request;
    if (faithful) break;
  }
  const question = {
    title: "Replace the XML?",
    message:
      requests.length === 0
        ? "This is not a well-formed envelope, so the tree would start empty. Undo brings the XML back."
        : "Its values are taken over, but the tree may not send the same: comments are dropped, and the WSDL decides the namespaces and the order. Undo brings the XML back.",
    action: "Edit as a tree",
    danger: true,
  };
  if (!faithful && written.trim() !== "" && !(await confirm(question))) return;
  const { args = {}, soapHeader } = faithful ?? requests.at(-1) ?? {};
  change(call, before, { args: Object.keys(args).length > 0 ? args : undefined, soapHeader, envelope: undefined });
}

function change(call: Spot, before: unknown, keys: Record<string, Parameters<Spot["write"]>[0]>): void {
  if (JSON.stringify(call.read()) !== JSON.stringify(before))
    throw new Error("The call was changed meanwhile. Try again.");
  call.editor.batch(() => Object.entries(keys).forEach(([key, value]) => call.at(key).write(value)));
}
