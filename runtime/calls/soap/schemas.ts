// The named definitions of a WSDL's schemas.
import type { Element } from "@xmldom/xmldom";
import { Refusal } from "../../definitions/index.js";
import { NAMESPACES, NameTable, type QName, children, nameOf, reference, sameName } from "./xml.js";

export interface SchemaDocument {
  readonly root: Element;
  readonly namespace: string;
}

/** An element of a schema, and the schema that gives it its namespace and defaults. */
export interface SchemaNode {
  readonly node: Element;
  readonly schema: SchemaDocument;
}

export interface Definition extends SchemaNode {
  readonly name: QName;
}

export type DefinitionKind = "element" | "type" | "group" | "attributeGroup";

const BUILT_IN: ReadonlySet<string> = new Set([
  ...Object.values(NAMESPACES),
  "http://www.w3.org/1999/XMLSchema",
  "http://www.w3.org/2000/10/XMLSchema",
  "http://www.w3.org/2003/05/soap-encoding",
]);

/** Whether `namespace` is one of the standards' own, whose schema is never fetched. */
export function isBuiltIn(namespace: string): boolean {
  return BUILT_IN.has(namespace);
}

/** What an attribute of `node` refers to. In a schema that was included into a namespace, no namespace means that one. */
export function schemaReference({ node, schema }: SchemaNode, key: string): QName | undefined {
  const name = reference(node, key);
  const adopted = name?.namespace === "" && !schema.root.hasAttribute("targetNamespace");
  return adopted ? { ...name, namespace: schema.namespace } : name;
}

export class Schemas {
  readonly #tables: Record<DefinitionKind, NameTable<Definition>> = {
    element: new NameTable(),
    type: new NameTable(),
    group: new NameTable(),
    attributeGroup: new NameTable(),
  };
  readonly #substitutes: Definition[];

  constructor(documents: readonly SchemaDocument[]) {
    for (const schema of documents) {
      for (const node of children(schema.root, "element", "complexType", "simpleType", "group", "attributeGroup")) {
        const kind = node.localName?.endsWith("Type") ? "type" : (node.localName as DefinitionKind);
        this.#tables[kind].add({ node, schema, name: { namespace: schema.namespace, local: nameOf(node) } });
      }
    }
    this.#substitutes = this.all("element").filter(({ node }) => node.hasAttribute("substitutionGroup"));
  }

  all(kind: DefinitionKind): Definition[] {
    return this.#tables[kind].all();
  }

  find(kind: DefinitionKind, name: QName): Definition | undefined {
    return this.#tables[kind].find(name);
  }

  get(kind: DefinitionKind, name: QName): Definition {
    const definition = this.find(kind, name);
    if (definition) return definition;
    throw new Refusal(`the WSDL uses the ${kind} "${name.local}", but does not define it`, {
      fix: `Import the schema of ${name.namespace || "that name"} with a schemaLocation.`,
    });
  }

  /** The elements that may stand in the place of `head`, directly or through one another. */
  substitutesFor(head: QName): Definition[] {
    const found = new Set<Definition>();
    const heads = [head];
    for (const name of heads) {
      for (const candidate of this.#substitutes) {
        if (found.has(candidate) || !sameName(schemaReference(candidate, "substitutionGroup"), name)) continue;
        found.add(candidate);
        heads.push(candidate.name);
      }
    }
    return [...found];
  }
}
