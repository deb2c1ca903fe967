// The services that a WSDL describes. We read it ourselves: the soap package keeps one of several schemas that share a
// namespace, one meaning for each prefix, and one SOAP action for all bindings of an operation.
import type { Element } from "@xmldom/xmldom";
import { Refusal } from "../../definitions/index.js";
import { type Field, globalField, typedField } from "./content.js";
import { type WsdlDocuments, type WsdlSource, gatherDocuments } from "./documents.js";
import { Schemas } from "./schemas.js";
import { type SoapVersion, bindingVersion } from "./version.js";
import { NAMESPACES, NameTable, type QName, attribute, child, children, nameOf, reference } from "./xml.js";

export interface Wsdl {
  readonly name?: string;
  /** Those that have a SOAP binding, in the order written. */
  readonly ports: readonly Port[];
  readonly schemas: Schemas;
}

export interface Port {
  readonly service: string;
  readonly name: string;
  readonly version: SoapVersion;
  readonly address?: string;
  readonly operations: readonly Operation[];
}

export interface Operation {
  readonly name: string;
  readonly action: string;
  /** Whether values say their type, by the rules of SOAP's own encoding. */
  readonly encoded: boolean;
  /** The elements of a request's Body. Throws a Refusal if the WSDL leaves them undefined. */
  body(): Field[];
}

interface Named {
  readonly name: QName;
  readonly node: Element;
}

/** Throws a Refusal. */
export async function readWsdl(source: WsdlSource): Promise<Wsdl> {
  return describe(await gatherDocuments(source));
}

export function describe(documents: WsdlDocuments): Wsdl {
  const reader = new WsdlReader(documents);
  const ports = documents.definitions
    .flatMap((root) => children(root, "service"))
    .flatMap((service) => children(service, "port").flatMap((port) => reader.port(port, nameOf(service)) ?? []));
  const name = attribute(documents.definitions[0], "name");
  // An abstract WSDL has no service. With an endpoint, its bindings are enough.
  return { name, ports: ports.length > 0 ? ports : reader.portsOfBindings(), schemas: reader.schemas };
}

class WsdlReader {
  readonly schemas: Schemas;
  readonly #tables = {
    binding: new NameTable<Named>(),
    portType: new NameTable<Named>(),
    message: new NameTable<Named>(),
  };

  constructor({ definitions, schemas }: WsdlDocuments) {
    this.schemas = new Schemas(schemas);
    for (const root of definitions) {
      const namespace = attribute(root, "targetNamespace") ?? "";
      for (const [kind, table] of Object.entries(this.#tables)) {
        for (const node of children(root, kind)) table.add({ name: { namespace, local: nameOf(node) }, node });
      }
    }
  }

  port(port: Element, service: string): Port | undefined {
    const bound = this.#bound(this.#get("binding", port, "binding"));
    return bound && { ...bound, service, name: nameOf(port), address: attribute(child(port, "address"), "location") };
  }

  portsOfBindings(): Port[] {
    return this.#tables.binding.all().flatMap((binding) => {
      const bound = this.#bound(binding);
      const service = reference(binding.node, "type")?.local ?? "";
      return bound ? { ...bound, service, name: binding.name.local } : [];
    });
  }

  #bound(binding: Named): Pick<Port, "version" | "operations"> | undefined {
    const protocol = child(binding.node, "binding");
    const version = protocol && bindingVersion(protocol);
    if (!version) return undefined;
    return { version, operations: children(binding.node, "operation").map((node) => this.#operation(node, binding)) };
  }

  #operation(node: Element, binding: Named): Operation {
    const name = nameOf(node);
    const settings = child(node, "operation");
    const style = attribute(settings, "style") ?? attribute(child(binding.node, "binding"), "style");
    const body = child(child(node, "input"), "body");
    const read = (): Field[] => {
      const portType = this.#get("portType", binding.node, "type");
      const parts = this.#bodyParts(node, portType).map((part) => this.#field(part));
      if (style !== "rpc") return parts;
      const wrapper = { namespace: attribute(body, "namespace") ?? portType.name.namespace, local: name };
      return [{ kind: "field", name: wrapper, content: () => ({ elements: parts, attributes: [], text: false }) }];
    };
    let fields: Field[] | undefined;
    return {
      name,
      action: attribute(settings, "soapAction") ?? "",
      encoded: attribute(body, "use") === "encoded",
      body: () => (fields ??= read()),
    };
  }

  /** The parts of the request that the binding puts in the Body: those it lists, else those that are in no header. */
  #bodyParts(bound: Element, portType: Named): Element[] {
    const name = nameOf(bound);
    const declared = children(portType.node, "operation").find((operation) => nameOf(operation) === name);
    const input = child(declared, "input");
    if (!input) throw new Refusal(`the WSDL describes no request for the operation "${name}"`);
    const message = this.#get("message", input, "message");
    const parts = children(message.node, "part");
    const listed = attribute(child(child(bound, "input"), "body"), "parts")?.split(/\s+/);
    if (listed) return parts.filter((part) => listed.includes(nameOf(part)));
    const inHeaders = children(child(bound, "input"), "header")
      .filter((header) => reference(header, "message")?.local === message.name.local)
      .map((header) => attribute(header, "part"));
    return parts.filter((part) => !inHeaders.includes(nameOf(part)));
  }

  #field(part: Element): Field {
    const element = reference(part, "element");
    if (element) return globalField(element, this.schemas);
    const type = reference(part, "type") ?? { namespace: NAMESPACES.schema, local: "anyType" };
    return typedField({ namespace: "", local: nameOf(part) }, type, this.schemas);
  }

  #get(kind: "binding" | "portType" | "message", user: Element, key: string): Named {
    const name = reference(user, key);
    const found = name && this.#tables[kind].find(name);
    if (!found) throw new Refusal(`the WSDL uses the ${kind} "${name?.local ?? ""}", but does not define it`);
    return found;
  }
}
