// What a WSDL offers, as a tree of the keys that a call's `args` can have.
import { Refusal } from "../../definitions/index.js";
import type { WsdlField, WsdlOutline } from "../../protocol/index.js";
import { candidates } from "./choose.js";
import { type AttributeUse, type Content, type Field, NOTHING, type Particle, typedField } from "./content.js";
import { asRefusal } from "./refusals.js";
import { type SchemaNode, type Schemas, isBuiltIn, schemaReference } from "./schemas.js";
import type { Operation, Wsdl } from "./wsdl.js";
import { type QName, attribute, child, children } from "./xml.js";

const MOST_OPERATIONS = 5000;
/** Fields and options, of one operation and of all together. */
const ROOM = { operation: 5000, all: 100_000 };
const DEEPEST = 16;
const MOST_OPTIONS = 500;

/** Throws a Refusal. */
export function outlineOf(wsdl: Wsdl): WsdlOutline["services"] {
  const count = wsdl.ports.reduce((sum, { operations }) => sum + operations.length, 0);
  if (count > MOST_OPERATIONS) throw new Refusal(`the WSDL has more than ${MOST_OPERATIONS} operations`);
  const room = Math.min(ROOM.operation, ROOM.all / candidates(wsdl, {}).length);
  return Array.from(new Set(wsdl.ports.map(({ service }) => service)), (service) => ({
    name: service,
    ports: wsdl.ports
      .filter((port) => port.service === service)
      .map(({ name, address = "", operations }) => ({
        name,
        address,
        operations: operations.map((each) => ({ name: each.name, fields: fieldsOf(each, wsdl.schemas, room) })),
      })),
  }));
}

type Entry = { -readonly [Key in keyof WsdlField]: WsdlField[Key] };

/** An element whose own fields are still to be listed. */
interface Opening {
  readonly entry: Pick<Entry, "fields">;
  readonly content: Content;
  /** The types from the Body down to it. */
  readonly within: readonly unknown[];
}

/** Level by level, so that only the deepest are left out where there is no more room. */
export function fieldsOf(operation: Operation, schemas: Schemas, room = ROOM.operation): WsdlField[] {
  const root: Pick<Entry, "fields"> = {};
  const openings: Opening[] = [{ entry: root, ...topOf(operation, schemas) }];
  for (const { entry, content, within } of openings) {
    const listed = [...elementsOf(content.elements).values()];
    const attributes = content.attributes.filter((use) => use !== "any").filter((use) => useOf(use) !== "prohibited");
    if (listed.length + attributes.length > room && entry !== root) continue;
    const entries = listed.slice(0, ROOM.operation).map(({ field: declared, required, repeats }) => {
      const { arrayOf } = contentOf(declared);
      const field = arrayOf ? typedField(declared.name, arrayOf, schemas) : declared;
      const [type, inner] = [definitionOf(field, schemas), contentOf(field)];
      const name = field.name.local;
      const made: Entry = { name, required, repeats: repeats || !!arrayOf, ...valueOf(field.type, type, schemas) };
      const isOpen = hasFields(inner) && within.length < DEEPEST && !within.includes(type?.node);
      if (isOpen) openings.push({ entry: made, content: inner, within: [...within, type?.node] });
      return made;
    });
    entries.push(...attributes.slice(0, ROOM.operation).map((use) => attributeEntry(use, schemas)));
    if (content.text && listed.length === 0 && attributes.length > 0)
      entries.unshift({ name: "#text", type: "string", required: false, repeats: false });
    for (const each of entries) {
      if (each.options && each.options.length > room) delete each.options;
      room -= 1 + (each.options?.length ?? 0);
    }
    entry.fields = entries;
  }
  return [...(root.fields ?? [])];
}

/** A Body of one element takes `args` as that element's content, unless that is only text. */
function topOf(operation: Operation, schemas: Schemas): Omit<Opening, "entry"> {
  const fields = orElse(() => operation.body(), []);
  const only = fields.length === 1 ? fields[0] : undefined;
  const content = only && contentOf(only);
  if (!only || !content || content.arrayOf || (content.text && !hasFields(content) && content.elements.length === 0))
    return { content: { ...NOTHING, elements: fields }, within: [] };
  return { content, within: [definitionOf(only, schemas)?.node] };
}

interface Listed {
  readonly field: Field;
  readonly required: boolean;
  readonly repeats: boolean;
}

/** By name. Branches of a choice can share one. */
function elementsOf(
  particles: readonly Particle[],
  around = { required: true, repeats: false },
  found = new Map<string, Listed>(),
): Map<string, Listed> {
  for (const particle of particles) {
    if (particle.kind === "any") continue;
    if (particle.kind === "field") {
      if (!found.has(particle.name.local)) found.set(particle.name.local, { field: particle, ...around });
      continue;
    }
    const { kind, items, optional = false, repeats = false } = particle;
    const required = around.required && !optional && (kind === "sequence" || items.length === 1);
    elementsOf(items, { required, repeats: around.repeats || repeats }, found);
  }
  return found;
}

function hasFields({ elements, attributes }: Content): boolean {
  return elementsOf(elements).size > 0 || attributes.some((use) => use !== "any");
}

function useOf({ declaration }: AttributeUse): string | undefined {
  return attribute(declaration.node, "use");
}

function attributeEntry(use: AttributeUse, schemas: Schemas): Entry {
  const { declaration } = use;
  const [type, node] = [schemaReference(declaration, "type"), child(declaration.node, "simpleType")];
  const definition = node ? { ...declaration, node } : type && namedType(type, schemas);
  const value = type || node ? valueOf(type, definition, schemas) : { type: "string" };
  return { name: `@${use.local}`, required: useOf(use) === "required", repeats: false, ...value };
}

/** A simple type goes by the standard one that it restricts, which tells an author what to type. */
function valueOf(
  name: QName | undefined,
  definition: SchemaNode | undefined,
  schemas: Schemas,
): Pick<Entry, "type" | "options"> {
  if (definition?.node.localName !== "simpleType") return { type: name?.local ?? "complex" };
  let [type, options] = ["string", [] as string[]];
  let at: SchemaNode | undefined = definition;
  for (let depth = 0; at && depth < DEEPEST; depth++) {
    const node = child(at.node, "restriction");
    if (options.length === 0) options = children(node, "enumeration").map((each) => each.getAttribute("value") ?? "");
    const base: QName | undefined = node && schemaReference({ ...at, node }, "base");
    if (base && isBuiltIn(base.namespace)) type = base.local;
    at = base && namedType(base, schemas);
  }
  return options.length > 0 && options.length <= MOST_OPTIONS ? { type, options } : { type };
}

function definitionOf({ type, ownType }: Field, schemas: Schemas): SchemaNode | undefined {
  return ownType ?? (type && namedType(type, schemas));
}

function namedType(name: QName, schemas: Schemas): SchemaNode | undefined {
  return isBuiltIn(name.namespace) ? undefined : schemas.find("type", name);
}

/** A gap in the WSDL should trouble only those who use that part. */
function contentOf(field: Field): Content {
  return orElse(() => field.content(), NOTHING);
}

function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    asRefusal(error);
    return fallback;
  }
}
