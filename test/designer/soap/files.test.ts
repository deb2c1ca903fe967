import { basename } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeXml, follow, leftBehind, place, readerOf } from "../../../designer/soap/files.js";
import { fixture } from "../../calls/soap/support.js";

const PAYROLL = ["contract.wsdl", "service.wsdl", "types/money.xsd", "types/pay.xsd", "types/people.xsd"];
const chosen = (paths) => paths.map((path) => ({ name: basename(path), text: fixture(`payroll/${path}`) }));
const wsdl = (more = "") => `<definitions>${more}<service name="S"/></definitions>`;
const importing = (location) => `<xs:import schemaLocation="${location}"/>`;

test("files go where their imports expect them, and the one with the service is the WSDL", () => {
  const placed = place([...chosen(PAYROLL), { name: "notes.txt", text: "" }], {}, "");
  expect([placed.wsdl, Object.keys(placed.found).sort()]).toEqual(["service.wsdl", PAYROLL]);
});

test("what is missing is named, and can be added afterwards", () => {
  const { found } = place(chosen(PAYROLL.slice(0, 2)), {}, "");
  expect(follow("service.wsdl", readerOf(found)).missing).toEqual(["types/pay.xsd"]);
  expect(Object.keys(place(chosen(PAYROLL.slice(2)), found, "service.wsdl").found).sort()).toEqual(PAYROLL);
  expect(() => place(chosen(PAYROLL.slice(2)), {}, "")).toThrow("no WSDL 1.1 is among these files");
});

test("a % that starts no escape stays in the name of an import", () => {
  expect(follow("a.wsdl", readerOf({ "a.wsdl": importing("100%%20pay.xsd") })).missing).toEqual(["100% pay.xsd"]);
});

test("a WSDL that imports from above itself goes into a folder", () => {
  const files = [
    { name: "a.wsdl", text: wsdl(`${importing("..\\my%20types\\T.xsd")}<!-- ${importing("old.xsd")} -->`) },
    { name: "t.xsd", text: importing("https://example.com/x.xsd") },
  ];
  expect(Object.keys(place(files, {}, "").found)).toEqual(["wsdl/a.wsdl", "my types/T.xsd"]);
});

test("a new version replaces the call's own WSDL, but not that of another call", () => {
  const [files, newer] = [{ "a.wsdl": wsdl() }, [{ name: "a.wsdl", text: wsdl("<types/>") }]];
  expect(place(newer, files, "a.wsdl").found).toEqual({ "a.wsdl": newer[0].text });
  expect(place(newer, files, "").wsdl).toBe("wsdl-2/a.wsdl");
});

test("a former WSDL leaves, except for what is still needed", () => {
  const files = { "a.wsdl": wsdl(importing("t.xsd")), "b.wsdl": wsdl(importing("t.xsd")), "t.xsd": "", "ca.pem": "" };
  expect(leftBehind("a.wsdl", files, "wsdl: b.wsdl")).toEqual(["a.wsdl"]);
  expect(leftBehind("a.wsdl", files, "wsdl: b.wsdl\nwsdl: a.wsdl")).toEqual([]);
  expect(leftBehind("a.wsdl", files, 'wsdl: "{{which}}.wsdl"')).toEqual([]);
});

test.each([
  ["ISO-8859-2", "iso-8859-2"],
  ["ISO-8859-2", "utf-8"],
  ["utf-8", "utf-16"],
  ["utf-16", "utf-8"],
])("a file that declares %s and is saved as %s keeps its letters", (declared, actual) => {
  const text = `<?xml version="1.0" encoding="${declared}"?><a>Łódź</a>`;
  expect(decodeXml(iconv.encode(text, actual))).toBe(text);
});

test("an encoding that is not known is refused", () => {
  expect(() => decodeXml(Buffer.from('<?xml encoding="x-none"?>\xe4', "latin1"))).toThrow("x-none is not known");
});
