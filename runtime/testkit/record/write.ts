// Writing a test as YAML that reads as if a person had written it.
import {
  Document,
  type Node,
  Scalar,
  YAMLMap,
  YAMLSeq,
  isCollection,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
} from "yaml";
import { RawJson, type Written, type WrittenMap } from "./describe.js";

const OPTIONS = { schema: "failsafe", uniqueKeys: false } as const;
const LAYOUT = { lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity } as const;
const WIDEST_FLOW = 80;
// A longer text gets a line of its own, where it needs no escapes.
const LONGEST_INLINE = 2048;
// Text that an editor, or a JSON body, would read as something else.
const LOOKS_TYPED = /^([-+.]?\d.*|true|false|null|yes|no|on|off|~|<<|)$/is;
const ALWAYS_BLOCK = ["calls", "repeat", "expect"];

/** The names under a setting that a test file gives to all its tests. */
export function sharedNames(file: string, setting: string): string[] {
  const shared = parseDocument(file, OPTIONS).get(setting);
  return isMap(shared) ? shared.items.map(({ key }) => String(key)) : [];
}

/** The text of a test file with `test` at its end. `earlier` keeps its comments, and can be empty. */
export function addTest(earlier: string, test: WrittenMap, plugin: string): string {
  const document: Document =
    earlier.trim() === "" ? new Document(new YAMLMap(), OPTIONS) : parseDocument(earlier, OPTIONS);
  if (!document.has("tests")) {
    document.set("plugin", plugin);
    document.set("tests", new YAMLSeq());
  }
  const tests = document.get("tests") as YAMLSeq<YAMLMap>;
  const node = testNode(test, tests);
  node.spaceBefore = tests.items.length > 0;
  tests.add(node);
  return document.toString(LAYOUT);
}

/** The text of `test` alone, under a name that no test in `file` has. */
export function testText(file: string, test: WrittenMap): string {
  return new Document(testNode(test, parseDocument(file, OPTIONS).get("tests")), OPTIONS).toString(LAYOUT);
}

/** A test file with only the settings that its tests share. Empty if it cannot be read. */
export function withoutTests(file: string): string {
  const document = parseDocument(file, OPTIONS);
  if (document.errors.length > 0 || !isMap(document.contents)) return "";
  document.delete("tests");
  try {
    return document.toString(LAYOUT);
  } catch {
    // A setting refers to an anchor within the tests.
    return "";
  }
}

function testNode(test: WrittenMap, others: unknown): YAMLMap {
  const taken = new Set(isSeq(others) ? others.items.map((item) => (isMap(item) ? item.get("name") : undefined)) : []);
  const base = test.name as string;
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base} (${number})`;
  const node = nodeOf({ ...test, name }) as YAMLMap;
  node.flow = false;
  return node;
}

function nodeOf(value: Written, key = ""): Node {
  if (value instanceof RawJson) return restyle(parseDocument(value.text, OPTIONS).contents as Node);
  if (typeof value !== "object")
    return typeof value === "string"
      ? textNode(value, /^\d+[a-z][\da-z]*$/.test(value) && /delay|abortAfter/.test(key))
      : new Scalar(String(value));
  const isBlock = ALWAYS_BLOCK.includes(key);
  if (Array.isArray(value)) {
    const list = new YAMLSeq();
    list.items = (value as Written[]).map((item) => nodeOf(item, key));
    return laidOut(list, isBlock);
  }
  const map = new YAMLMap();
  for (const [name, item] of Object.entries(value))
    if (item !== undefined) map.add({ key: textNode(name), value: nodeOf(item, name) });
  return laidOut(map, isBlock);
}

function textNode(text: string, plain = false): Scalar {
  const scalar = new Scalar(text);
  // Escapes keep a carriage return, which a reader would take for part of a line end.
  if ((!plain && LOOKS_TYPED.test(text) && !text.includes("\n")) || /(?!\n)\p{Cc}|^\s/u.test(text))
    scalar.type = "QUOTE_DOUBLE";
  else if (text.includes("\n") || text.length > LONGEST_INLINE) scalar.type = "BLOCK_LITERAL";
  return scalar;
}

/** JSON is YAML already. Its numbers stay as they are written. */
function restyle(node: Node): Node {
  if (isScalar(node)) return node.type === "PLAIN" ? new Scalar(node.value) : textNode(node.value as string);
  const copy = isMap(node) ? new YAMLMap() : new YAMLSeq();
  if (isMap(node))
    for (const { key, value } of node.items) (copy as YAMLMap).set(restyle(key as Node), restyle(value as Node));
  if (isSeq(node)) copy.items = node.items.map((item) => restyle(item as Node));
  return laidOut(copy, false);
}

function laidOut(node: YAMLMap | YAMLSeq, isBlock: boolean): Node {
  const children = isMap(node) ? node.items.map(({ value }) => value) : node.items;
  const fitsInFlow = (child: unknown): boolean =>
    isCollection(child) ? child.flow === true : (child as Scalar).type !== "BLOCK_LITERAL";
  node.flow =
    children.length === 0 || (!isBlock && children.every(fitsInFlow) && JSON.stringify(node).length <= WIDEST_FLOW);
  return node;
}
