import type { Piece } from "../../expressions/index.js";
import type { Element } from "../hit.js";
import { withStandIns } from "../scanner.js";
import { compileXPath } from "./compile.js";
import { XmlElement } from "./element.js";
import { parseXml } from "./parse.js";

export { parseXml };

/** The root element of an XML reply. */
export function readXml(text: string): Element {
  const document = parseXml(text);
  return new XmlElement(document.documentElement ?? document);
}

/** Refuses a path that is wrong whatever values are inserted into it. */
export function checkXPath(path: readonly Piece[]): void {
  compileXPath(withStandIns(path, "x"));
}
