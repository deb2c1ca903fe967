// The syntax of iCalendar (RFC 5545): folded lines, properties and nested components.
import { Refusal, type Source, type Span } from "../../definitions/index.js";

export interface Property extends Span {
  readonly name: string;
  readonly value: string;
}

/** The first is its BEGIN line. */
export type IcsEvent = readonly Property[];

/** Its name, then parameters, in whose quotes a colon can stand, then its value. */
const PROPERTY = /^([\w-]+)(?:;[^":]*(?:"[^"]*"[^":]*){0,20})?:(.*)$/s;

/** Without the properties of their alarms. Throws a Refusal. */
export function eventsOf(source: Source): IcsEvent[] {
  if (!/^\s*BEGIN:VCALENDAR/i.test(source.text))
    throw new Refusal("this is not an iCalendar file: it does not begin with BEGIN:VCALENDAR");
  const events: IcsEvent[] = [];
  const open: Property[][] = [];
  for (const property of propertiesOf(source)) {
    const current = open.at(-1);
    if (property.name === "BEGIN") open.push([property]);
    else if (property.name !== "END") current?.push(property);
    else if (current?.[0]?.value.toUpperCase() !== property.value.toUpperCase()) break;
    else if (open.pop() && /^VEVENT$/i.test(property.value)) {
      const isCancelled = open[0]?.some(({ name, value }) => name === "METHOD" && /^CANCEL$/i.test(value));
      events.push(isCancelled ? [...current, { ...property, name: "STATUS", value: "CANCELLED" }] : current);
    }
  }
  const [unended] = open.at(-1) ?? [];
  if (unended) source.error(unended, `this has no END:${unended.value}`, "The file may be cut off. Save it again.");
  return events;
}

function* propertiesOf(source: Source): Generator<Property> {
  let start = 0;
  for (const line of source.text.split(/\n(?![ \t])/)) {
    const [, name, value = ""] = PROPERTY.exec(line.replace(/\n[ \t]/g, "").trim()) ?? [];
    const span = { start, end: start + line.search(/\n|$/) };
    if (name) yield { ...span, name: name.toUpperCase(), value: value.trim() };
    else if (/^(DT|RRULE|[A-Z]+DATE)/.test(line)) source.error(span, "this line is not of the form NAME:value");
    start += line.length + 1;
  }
}

/** A careless writer folds a line within a character of UTF-8. This moves such a fold to the character's end. */
export function mendFolds(content: Uint8Array): Uint8Array {
  const bytes = Uint8Array.from(content);
  const continues = (at: number): boolean => ((bytes[at] ?? 0) & 0xc0) === 0x80;
  for (let at = bytes.indexOf(0x0a); at >= 0; at = bytes.indexOf(0x0a, at + 1)) {
    const start = bytes[at - 1] === 0x0d ? at - 1 : at;
    if ((bytes[at + 1] !== 0x20 && bytes[at + 1] !== 0x09) || (bytes[start - 1] ?? 0) < 0x80) continue;
    let end = at + 2;
    while (continues(end) && end < at + 5) end++;
    bytes.set([...bytes.subarray(at + 2, end), ...bytes.subarray(start, at + 2)], start);
  }
  return bytes;
}
