// The envelope that a call's `args` mean, for an author who goes on in XML.
import { randomUUID } from "node:crypto";
import { Refusal } from "../../definitions/index.js";
import { type Template, parseTemplate } from "../../expressions/index.js";
import type { SoapArguments, SoapCall, SoapValue } from "../../pipeline/index.js";
import type { WsdlField } from "../../protocol/index.js";
import { candidates, onlyTarget } from "./choose.js";
import { writeEnvelope } from "./envelope.js";
import { fieldsOf } from "./outline.js";
import { buildPayload } from "./payload.js";
import { KeyRefusal, asRefusal } from "./refusals.js";
import type { Wsdl } from "./wsdl.js";
import { parseRoot } from "./xml.js";

type Wanted = Pick<SoapCall, "service" | "port" | "operation" | "args" | "soapHeader">;

const INDENT = "  ";

/** Indented, with each template as it was written. Without `args` it has every field, empty. Throws a Refusal. */
export async function sampleEnvelope(wsdl: Wsdl, wanted: Wanted): Promise<string> {
  const { port, operation } = onlyTarget(candidates(wsdl, wanted));
  const templates = new StandIns();
  const args = wanted.args
    ? (templates.hideIn(wanted.args) as SoapArguments)
    : blanksFor(fieldsOf(operation, wsdl.schemas));
  const { nodes, findings } = buildPayload(args, operation, wsdl.schemas, "real");
  const [finding] = findings;
  if (finding) throw new KeyRefusal(finding.path, templates.restore(finding.refusal.message), finding.refusal);

  // The header is the author's own XML, whose layout stays.
  const header = wanted.soapHeader?.trim() ? templates.hide(wanted.soapHeader.trim(), "soapHeader") : undefined;
  const mark = `<${templates.prefix}/>`;
  const envelope = indented(await writeEnvelope(port.version, nodes, header && mark)).replace(mark, () => header ?? "");
  try {
    parseRoot(envelope);
  } catch (error) {
    throw new KeyRefusal([header ? "soapHeader" : "args"], `no envelope can be made: ${asRefusal(error).message}`, {
      fix: "Check that soapHeader is well-formed, and that each prefix in it and in args is declared.",
    });
  }
  return templates.restore(envelope);
}

function blanksFor(fields: readonly WsdlField[]): SoapArguments {
  return Object.fromEntries(
    fields.map(({ name, repeats, fields: inner }) => {
      const blank = inner ? blanksFor(inner) : "";
      return [name, repeats ? [blank] : blank];
    }),
  );
}

/** Words in the place of templates, whose quotes must not be escaped. */
class StandIns {
  readonly prefix = `t${randomUUID().replaceAll("-", "")}`;
  readonly #sources: string[] = [];

  hide(text: string, key: "args" | "soapHeader"): string {
    return templateAt(key, text)
      .map((part) => {
        if (typeof part !== "string") return this.#wordFor(part.source);
        // Braces that were written with `|literal` must stay literal.
        return part.replace(/\{\{[^{}]*\}\}/g, (braces) =>
          isTemplate(braces) ? this.#wordFor(`${braces.slice(0, -2)}|literal}}`) : braces,
        );
      })
      .join("");
  }

  hideIn(value: SoapValue): SoapValue {
    if (value === null || typeof value === "string") return value && this.hide(value, "args");
    if (Array.isArray(value)) return value.map((item: SoapValue) => this.hideIn(item));
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.hideIn(item)]));
  }

  restore(text: string): string {
    return text.replace(new RegExp(`${this.prefix}n(\\d+)e`, "g"), (_, index) => this.#sources[Number(index)] ?? "");
  }

  #wordFor(source: string): string {
    return `${this.prefix}n${this.#sources.push(source) - 1}e`;
  }
}

function templateAt(key: string, text: string): Template {
  try {
    return parseTemplate(text);
  } catch (error) {
    throw new KeyRefusal([key], asRefusal(error).message, asRefusal(error));
  }
}

function isTemplate(text: string): boolean {
  try {
    return parseTemplate(text).some((part) => typeof part !== "string");
  } catch (error) {
    return error instanceof Refusal;
  }
}

/** Of XML in which all text is escaped, and no element has both text and elements. */
function indented(xml: string): string {
  const lines: string[] = [];
  let depth = 0;
  for (const [part] of xml.matchAll(/<[^/?][^>]*(?<!\/)>[^<]*<\/[^>]*>|<[^>]*>/g)) {
    if (part.startsWith("</")) depth--;
    lines.push(INDENT.repeat(depth) + part);
    if (/^<[^/?][^>]*(?<!\/)>$/.test(part)) depth++;
  }
  return `${lines.join("\n")}\n`;
}
