// What a schema lets an element hold: names, namespaces and order. Judging the values is left to the service.
import { Refusal } from "../../definitions/index.js";
import { type SchemaNode, type Schemas, isBuiltIn, schemaReference } from "./schemas.js";
import { NAMESPACES, type QName, attribute, child, children, nameOf, resolveName } from "./xml.js";

/** A place for an element. Its content is read on demand, because types can hold themselves. */
export interface Field {
  readonly kind: "field";
  readonly name: QName;
  readonly type?: QName;
  /** Its type, if that has no name. */
  readonly ownType?: SchemaNode;
  content(): Content;
}

/** A place for elements of any name. */
export interface Wildcard {
  readonly kind: "any";
}

export interface Group {
  readonly kind: "sequence" | "choice";
  readonly items: readonly Particle[];
  readonly optional?: boolean;
  readonly repeats?: boolean;
}

export type Particle = Field | Wildcard | Group;

export interface AttributeUse extends QName {
  readonly declaration: SchemaNode;
}

export interface Content {
  readonly elements: readonly Particle[];
  readonly attributes: readonly (AttributeUse | "any")[];
  readonly text: boolean;
  /** The type of the items, if this is an array of SOAP's own encoding. */
  readonly arrayOf?: QName;
}

export const NOTHING: Content = { elements: [], attributes: [], text: false };
export const ANYTHING: Content = { elements: [{ kind: "any" }], attributes: ["any"], text: true };
const TEXT: Content = { ...NOTHING, text: true };
const ANY_TYPE: QName = { namespace: NAMESPACES.schema, local: "anyType" };

export function typedField(name: QName, type: QName, schemas: Schemas): Field {
  return { kind: "field", name, type, content: once(() => new ContentReader(schemas).ofType(type)) };
}

/** The element that a schema declares at its top level as `name`. */
export function globalField(name: QName, schemas: Schemas): Field {
  const definition = schemas.find("element", name);
  if (definition) return declaredField(definition.name, definition, schemas);
  if (isBuiltIn(name.namespace)) return typedField(name, ANY_TYPE, schemas);
  // A gap in the WSDL should trouble only those who use this element.
  return { kind: "field", name, content: () => declaredField(name, schemas.get("element", name), schemas).content() };
}

function declaredField(name: QName, declaration: SchemaNode, schemas: Schemas): Field {
  const node = child(declaration.node, "complexType", "simpleType");
  if (!node) return typedField(name, schemaReference(declaration, "type") ?? ANY_TYPE, schemas);
  const ownType = { ...declaration, node };
  return { kind: "field", name, ownType, content: once(() => new ContentReader(schemas).of(ownType)) };
}

function once(read: () => Content): () => Content {
  let content: Content | undefined;
  return () => (content ??= read());
}

const DEEPEST = 200;
const MOST_NODES = 100_000;

/** Reads one type, with its bases and groups. */
class ContentReader {
  readonly #schemas: Schemas;
  #depth = 0;
  #nodes = 0;

  constructor(schemas: Schemas) {
    this.#schemas = schemas;
  }

  ofType(type: QName): Content {
    if (!isBuiltIn(type.namespace)) return this.of(this.#schemas.get("type", type));
    if (type.local === "Array") return { ...ANYTHING, arrayOf: ANY_TYPE };
    return type.local === "anyType" || type.local === "Struct" ? ANYTHING : TEXT;
  }

  /** What `part` adds to the type in which it stands. */
  of(part: SchemaNode): Content {
    if (++this.#depth > DEEPEST || ++this.#nodes > MOST_NODES) {
      throw new Refusal("a type or a group of the WSDL is defined by itself, or is too large");
    }
    const content = this.#read(part);
    this.#depth--;
    return withOccurrence(content, part);
  }

  #read(part: SchemaNode): Content {
    const { node } = part;
    const ref = schemaReference(part, "ref");
    switch (node.localName) {
      case "simpleType":
        return TEXT;
      case "complexType":
      case "complexContent":
        return join([this.#inside(part), attribute(node, "mixed") === "true" ? TEXT : NOTHING]);
      case "simpleContent":
        return join([this.#inside(part), TEXT]);
      case "extension":
        return join([this.#base(part), this.#inside(part)]);
      case "restriction":
        // A restriction lists its elements again, but inherits the attributes.
        return join([{ ...this.#base(part), elements: [], text: false }, this.#inside(part)]);
      case "group":
      case "attributeGroup":
        if (!ref) return this.#inside(part);
        return isBuiltIn(ref.namespace) ? NOTHING : this.of(this.#schemas.get(node.localName, ref));
      case "sequence":
      case "all":
        return holding({ kind: "sequence", items: this.#inside(part).elements });
      case "choice":
        return holding({ kind: "choice", items: this.#inside(part).elements });
      case "any":
        return holding({ kind: "any" });
      case "element":
        return holding(ref ? this.#referredField(ref) : declaredField(localName(part), part, this.#schemas));
      case "attribute":
        return {
          ...NOTHING,
          attributes: [{ ...(ref ?? localName(part)), declaration: part }],
          arrayOf: arrayItemType(part),
        };
      case "anyAttribute":
        return { ...NOTHING, attributes: ["any"] };
      default:
        return NOTHING;
    }
  }

  #inside({ node, schema }: SchemaNode): Content {
    return join(children(node).map((inner) => this.of({ node: inner, schema })));
  }

  #base(derivation: SchemaNode): Content {
    const base = schemaReference(derivation, "base");
    // Every type derives from anyType, so saying so opens nothing.
    return !base || (base.local === "anyType" && isBuiltIn(base.namespace)) ? NOTHING : this.ofType(base);
  }

  #referredField(head: QName): Particle {
    const names = [head, ...this.#schemas.substitutesFor(head).map(({ name }) => name)];
    return { kind: "choice", items: names.map((name) => globalField(name, this.#schemas)) };
  }
}

function withOccurrence(content: Content, { node }: SchemaNode): Content {
  const optional = attribute(node, "minOccurs") === "0";
  const repeats = !["0", "1"].includes(attribute(node, "maxOccurs") ?? "1");
  if (!optional && !repeats) return content;
  return { ...content, elements: [{ kind: "sequence", items: content.elements, optional, repeats }] };
}

function holding(particle: Particle): Content {
  return { ...NOTHING, elements: [particle] };
}

function join(parts: readonly Content[]): Content {
  return {
    elements: parts.flatMap((part) => part.elements),
    attributes: parts.flatMap((part) => part.attributes),
    text: parts.some((part) => part.text),
    arrayOf: parts.findLast((part) => part.arrayOf)?.arrayOf,
  };
}

/** The name of an element or an attribute that is declared inside a type. */
function localName({ node, schema }: SchemaNode): QName {
  const form = attribute(node, "form") ?? attribute(schema.root, `${node.localName ?? ""}FormDefault`);
  return { namespace: form === "qualified" ? schema.namespace : "", local: nameOf(node) };
}

function arrayItemType({ node }: SchemaNode): QName | undefined {
  const written = node.getAttributeNS(NAMESPACES.wsdl, "arrayType");
  return written ? resolveName(written.replace(/\[.*/, ""), node) : undefined;
}
