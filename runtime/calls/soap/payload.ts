// Turns a call's arguments into the elements of the Body, as the schema names and orders them.
import { Refusal, suggest } from "../../definitions/index.js";
import { refuseNonXml } from "../../expressions/index.js";
import type { Pair, SoapArguments, SoapValue } from "../../pipeline/index.js";
import { ANYTHING, type AttributeUse, type Content, type Field, NOTHING, globalField, typedField } from "./content.js";
import { Prefixes, isXmlName } from "./names.js";
import { places } from "./order.js";
import { type KeyPath, type SoapFinding, asRefusal } from "./refusals.js";
import type { Schemas } from "./schemas.js";
import type { Operation } from "./wsdl.js";
import { NAMESPACES, type QName } from "./xml.js";

/** Names have their prefixes. Nothing is escaped yet. */
export interface XmlNode {
  readonly name: string;
  readonly attributes: readonly Pair[];
  readonly content: string | readonly XmlNode[];
}

export interface Payload {
  readonly nodes: readonly XmlNode[];
  /** If there are any, the nodes must not be sent. */
  readonly findings: readonly SoapFinding[];
}

/** With `texts: "dummies"`, only the keys of `args` are judged. */
export function buildPayload(
  args: SoapArguments,
  operation: Operation,
  schemas: Schemas,
  texts: "real" | "dummies",
): Payload {
  const builder = new PayloadBuilder(operation, schemas, texts === "real");
  return { nodes: builder.body(args), findings: builder.findings };
}

const TEXT_KEY = "#text";
const TYPE_KEY = "@xsi:type";
const ALWAYS_ALLOWED = /^(?:xmlns|xsi|xml):/;

type Entry = readonly [key: string, value: SoapValue];

class PayloadBuilder {
  readonly findings: SoapFinding[] = [];
  readonly #prefixes = new Prefixes();
  readonly #operation: Operation;
  readonly #schemas: Schemas;
  readonly #judgesTexts: boolean;

  constructor(operation: Operation, schemas: Schemas, judgesTexts: boolean) {
    this.#operation = operation;
    this.#schemas = schemas;
    this.#judgesTexts = judgesTexts;
  }

  /** A Body of one element takes `args` as that element's content. Of several, each is an argument. */
  body(args: SoapArguments): XmlNode[] {
    const fields = this.#operation.body();
    const [only] = fields;
    const nodes =
      only && fields.length === 1 && !namesItself(only, args)
        ? this.#elements(only, args, ["args"])
        : this.#children({ ...NOTHING, elements: fields }, Object.entries(args), ["args"]);
    const style: Pair[] = this.#operation.encoded ? [["soap:encodingStyle", NAMESPACES.encoding]] : [];
    const common = [...this.#prefixes.declarations(), ...style];
    return nodes.map((node) => ({ ...node, attributes: [...common, ...node.attributes] }));
  }

  #elements(field: Field, value: SoapValue, path: KeyPath): XmlNode[] {
    return this.#noting(path, () => {
      if (!isList(value)) return [this.#element(field, value, path)];
      const { arrayOf } = field.content();
      if (arrayOf) return [this.#array(field, arrayOf, value, path)];
      return value.flatMap((item, index) => {
        if (isList(item)) return this.#note([...path, index], `${label(path)} has a list directly inside a list`);
        return this.#elements(field, item, [...path, index]);
      });
    });
  }

  #element(field: Field, value: string | null | SoapArguments, path: KeyPath): XmlNode {
    const name = this.#prefixes.spell(field.name);
    if (value === null) return { name, attributes: [["xsi:nil", "true"]], content: "" };
    const {
      [TEXT_KEY]: text,
      [TYPE_KEY]: chosenType,
      ...rest
    } = typeof value === "string" ? { [TEXT_KEY]: value } : value;
    const { content, type } = this.#typed(field, chosenType, [...path, TYPE_KEY]);
    const entries = Object.entries(rest);
    const inner = entries.filter(([key]) => !key.startsWith("@"));
    const attributes = entries
      .filter(([key]) => key.startsWith("@"))
      .flatMap((entry) => this.#attribute(content, entry, path));
    if (type !== undefined) attributes.push(["xsi:type", type]);
    if (text === undefined) return { name, attributes, content: this.#children(content, inner, path) };
    if (inner.length > 0) throw new Refusal(`${label(path)} has both "${TEXT_KEY}" and elements`);
    if (text === null) return { name, attributes: [...attributes, ["xsi:nil", "true"]], content: "" };
    const written = this.#text(text, path);
    if (this.#judgesTexts && !content.text && written.trim() !== "") {
      throw new Refusal(`${label(path)} takes no text`, { fix: suggest("", fieldNames(content)) });
    }
    return { name, attributes, content: content.text ? written : "" };
  }

  #array(field: Field, itemType: QName, items: readonly SoapValue[], path: KeyPath): XmlNode {
    const item = typedField({ namespace: "", local: "item" }, itemType, this.#schemas);
    const encoding = (local: string): string => this.#prefixes.spell({ namespace: NAMESPACES.encoding, local });
    return {
      name: this.#prefixes.spell(field.name),
      attributes: [
        ["xsi:type", encoding("Array")],
        [encoding("arrayType"), `${this.#prefixes.spell(itemType)}[${items.length}]`],
      ],
      content: items.flatMap((value, index) => this.#elements(item, value, [...path, index])),
    };
  }

  /** What an element may hold, and the `xsi:type` to say so. The author can choose a type other than the declared one. */
  #typed(field: Field, chosen: SoapValue | undefined, path: KeyPath): { content: Content; type?: string } {
    if (chosen === undefined) {
      const said = this.#operation.encoded && field.type?.local !== "anyType" ? field.type : undefined;
      return { content: field.content(), type: said && this.#prefixes.spell(said) };
    }
    const written = this.#text(chosen, path);
    const standard = /^xsd?:(.+)$/.exec(written)?.[1];
    const type = standard
      ? { namespace: NAMESPACES.schema, local: standard }
      : this.#schemas.find("type", { namespace: field.type?.namespace ?? "", local: written })?.name;
    if (type)
      return { content: typedField(field.name, type, this.#schemas).content(), type: this.#prefixes.spell(type) };
    // Any other prefix is the author's own, and so is the type.
    if (written.includes(":") || !this.#judgesTexts) return { content: ANYTHING, type: written };
    const known = this.#schemas.all("type").map(({ name }) => name.local);
    throw new Refusal(`the WSDL has no type "${written}" for ${label(path)}`, { fix: suggest(written, known) });
  }

  #children(content: Content, entries: readonly Entry[], path: KeyPath): XmlNode[] {
    const order = places(content.elements, new Set(entries.map(([key]) => key)));
    const wildcard = order.findIndex((place) => place.kind === "any");
    return entries
      .map(([key, value]) => {
        const at = order.findIndex((place) => place.kind === "field" && place.name.local === key);
        const place = order[at];
        if (place?.kind === "field") return { at, nodes: this.#elements(place, value, [...path, key]) };
        if (wildcard < 0) return { at, nodes: this.#unknown(key, content, path) };
        if (!isXmlName(key)) return { at, nodes: this.#notAName(key, path) };
        return { at: wildcard, nodes: this.#elements(this.#freeField(key, value), value, [...path, key]) };
      })
      .sort((a, b) => a.at - b.at)
      .flatMap(({ nodes }) => nodes);
  }

  /** An element under a wildcard is the schemas' element of that name, unless the author gives it a namespace. */
  #freeField(key: string, value: SoapValue): Field {
    const name = { namespace: "", local: key };
    const ownNamespace = [value].flat().some((item) => isMap(item) && "@xmlns" in item);
    if (!ownNamespace && this.#schemas.find("element", name)) return globalField(name, this.#schemas);
    return { kind: "field", name, content: () => ANYTHING };
  }

  #attribute(content: Content, [key, value]: Entry, path: KeyPath): Pair[] {
    const written = key.slice(1);
    const declared = content.attributes.find((name): name is AttributeUse => name !== "any" && name.local === written);
    const free = content.attributes.includes("any") || ALWAYS_ALLOWED.test(written);
    if (!declared && !free) return this.#unknown(key, content, path);
    if (!isXmlName(written)) return this.#notAName(key, path);
    if (value === null) return [];
    const name = declared ? this.#prefixes.spell(declared) : written;
    return this.#noting<Pair>([...path, key], () => [[name, this.#text(value, [...path, key])]]);
  }

  #text(value: SoapValue, path: KeyPath): string {
    if (typeof value !== "string") throw new Refusal(`${label(path)} must be text`);
    try {
      refuseNonXml(value);
    } catch (error) {
      throw new Refusal(`${label(path)}: ${asRefusal(error).message}`);
    }
    return value;
  }

  #unknown(key: string, content: Content, path: KeyPath): never[] {
    const attributes = content.attributes.flatMap((name) => (name === "any" ? [] : `@${name.local}`));
    const known = [...fieldNames(content), ...attributes, ...(content.text ? [TEXT_KEY] : [])];
    const owner = path.length === 1 ? `the operation "${this.#operation.name}"` : label(path);
    const fix = known.length === 0 ? "It takes none." : suggest(key, new Set(known));
    return this.#note([...path, key], `${owner} has no argument "${key}"`, { fix, culprit: key });
  }

  #notAName(key: string, path: KeyPath): never[] {
    return this.#note([...path, key], `"${key}" in ${label(path)} is not a name that XML allows`, { culprit: key });
  }

  #note(path: KeyPath, message: string, details?: { fix?: string; culprit?: string }): never[] {
    this.findings.push({ path, refusal: new Refusal(message, details) });
    return [];
  }

  /** Goes on after a refusal, so that one pass finds every mistake. */
  #noting<T>(path: KeyPath, build: () => T[]): T[] {
    try {
      return build();
    } catch (error) {
      this.findings.push({ path, refusal: asRefusal(error) });
      return [];
    }
  }
}

/** Whether `args` spell out the Body's only element, as `{ Ping: hello }` does, rather than give its content. */
function namesItself(field: Field, args: SoapArguments): boolean {
  const { local } = field.name;
  return Object.keys(args).length === 1 && Object.hasOwn(args, local) && !fieldNames(field.content()).includes(local);
}

function fieldNames(content: Content): string[] {
  const names = places(content.elements, new Set()).flatMap((place) => (place.kind === "any" ? [] : place.name.local));
  return [...new Set(names)];
}

function label(path: KeyPath): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step)).join("");
}

function isList(value: SoapValue): value is readonly SoapValue[] {
  return Array.isArray(value);
}

function isMap(value: SoapValue): value is SoapArguments {
  return typeof value === "object" && value !== null && !isList(value);
}
