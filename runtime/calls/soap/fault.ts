import type { Element } from "@xmldom/xmldom";
import { Refusal } from "../../definitions/index.js";
import type { CallError } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import { limitOf } from "../body.js";
import type { Stored, StoredBody } from "../world.js";
import { unwrapped } from "./multipart.js";
import { asRefusal } from "./refusals.js";
import { skeletonOf } from "./skeleton.js";
import { envelopeVersion } from "./version.js";
import { NAMESPACES, child, children, parseRoot } from "./xml.js";

type SoapOutcome = Stored<HttpReply> | CallError;

/** A larger message would hold up all other work while it is parsed, and take a hundred times its size in memory. */
const LARGEST_PARSED = 32 * 1024;

/** `reply` as SOAP means it. The body of `reply` is either in the result or disposed of. */
export function withFault(reply: Stored<HttpReply>): SoapOutcome | Promise<SoapOutcome> {
  if (reply.body.size === 0) return reply;
  try {
    const message = unwrapped(reply);
    const { body } = message;
    const marked = (fault: string | undefined): SoapOutcome => {
      if (body !== reply.body) reply.body.dispose();
      return fault === undefined ? message : { ...message, fault };
    };
    if (body.size <= LARGEST_PARSED || body.size > limitOf(body)) return marked(faultIn(body));
    return skeletonOf(body.chunks())
      .then((skeleton) => marked(faultInText(skeleton)))
      .catch((error: unknown) => unreadable(reply, error));
  } catch (error) {
    return unreadable(reply, error);
  }
}

function unreadable(reply: Stored<HttpReply>, error: unknown): SoapOutcome {
  const { message } = asRefusal(error);
  if (reply.status < 200 || reply.status >= 300) return reply;
  reply.body.dispose();
  // The request may have been carried out, or a gateway may have answered in the service's place.
  const delivery = "unknown";
  return { kind: "error", message: `the reply with status ${reply.status} is no SOAP message: ${message}`, delivery };
}

function faultIn(body: StoredBody): string | undefined {
  let text: string;
  try {
    text = body.text();
  } catch (error) {
    // An answer that is too large to read can still be saved.
    if (beginsAsAnswer(body)) return undefined;
    throw error;
  }
  return faultInText(text);
}

function faultInText(text: string): string | undefined {
  if (!/\S/.test(text)) return undefined;
  const root = parseRoot(text);
  if (!envelopeVersion(root)) {
    throw new Refusal(`it begins with <${root.tagName}> in ${root.namespaceURI ?? "no namespace"}`);
  }
  const own = (element: Element): boolean => element.namespaceURI === root.namespaceURI;
  const soapBody = children(root, "Body").find(own);
  if (!soapBody) throw new Refusal("its envelope has no Body");
  // Some services leave the prefix off their Fault. One in another namespace is the application's data.
  const fault = children(soapBody, "Fault").find(
    (element) => own(element) || (!element.namespaceURI && child(element, "faultcode")),
  );
  return fault && `${codeOf(fault) || "no code"}: ${reasonOf(fault) || "no text"}`;
}

function beginsAsAnswer(body: StoredBody): boolean {
  const [head = ""] = body.chunks();
  const opens = (name: string): boolean => new RegExp(`<(?:[\\w.-]+:)?${name}[\\s>]`).test(head);
  return opens("Envelope") && opens("Body") && !opens("Fault");
}

function codeOf(fault: Element): string {
  const codes: string[] = [];
  for (let code = child(fault, "Code"); code; code = child(code, "Subcode")) codes.push(textOf(child(code, "Value")));
  return codes.join("/") || textOf(child(fault, "faultcode"));
}

function reasonOf(fault: Element): string {
  const reason = child(fault, "Reason", "faultstring");
  const translations = children(reason, "Text");
  const english = translations.find((text) => /^en\b/i.test(text.getAttributeNS(NAMESPACES.xml, "lang") ?? ""));
  return textOf(english ?? translations[0] ?? reason);
}

function textOf(element: Element | undefined): string {
  return element?.textContent?.replace(/\s+/g, " ").trim() ?? "";
}
