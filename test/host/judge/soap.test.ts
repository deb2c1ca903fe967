import { expect, test } from "vitest";
import { withFault } from "../../../runtime/calls/soap/index.js";
import { skeletonOf } from "../../../runtime/calls/soap/skeleton.js";
import { SOAP_12, envelope } from "../../calls/soap/support.js";
import { response } from "./support.js";

const ROWS = '<row a="1>2"><e:Fault/><![CDATA[</row>]]><!-- <b> --></row>';
const MESSAGES = {
  "an answer": (rows) => `<?xml version="1.0"?>\n${envelope(`<list>${rows}</list>`)}\n`,
  "an answer of many parts": (rows) => envelope(rows.replaceAll("<e:Fault/>", "")),
  "a fault after a header": (rows) =>
    envelope("<e:Fault><faultcode>a</faultcode><faultstring>b &amp; <![CDATA[<c>]]></faultstring></e:Fault>").replace(
      "<e:Body>",
      `<e:Header>${rows}</e:Header><e:Body>`,
    ),
  "a fault after its detail": (rows) =>
    envelope(
      `<e:Fault><e:Detail>${rows}</e:Detail><e:Code><e:Value>a</e:Value></e:Code><e:Reason><e:Text>b</e:Text></e:Reason></e:Fault>`,
      SOAP_12,
    ),
  "the application's own Fault": (rows) => envelope(`<Fault xmlns="urn:app">${rows}</Fault>`),
  "a page": (rows) => `<html xmlns:e="urn:e">${rows}</html>`,
  "plain text": (rows) => `Sorry ${rows}`,
  "half a message": (rows) => envelope(rows).replace("</e:Body></e:Envelope>", ""),
  "crossed tags": (rows) => envelope(`<a>${rows}</b>`),
};

test.each(Object.entries(MESSAGES))("%s means the same when it is large", async (_, message) => {
  const meaning = async (text) => {
    const { kind, fault, message } = await withFault(response(text));
    return { kind, fault, message: message?.replace(/ at line.*/, "") };
  };
  expect(await meaning(message(ROWS.repeat(3000)))).toEqual(await meaning(message(ROWS)));
});

test("a message can be cut into pieces anywhere", async () => {
  const text = MESSAGES["a fault after a header"](ROWS);
  expect(await skeletonOf([...text])).toBe(await skeletonOf([text]));
});

test("a long fault text is cut short, and other work goes on meanwhile", async () => {
  const order = [];
  setImmediate(() => order.push("other"));
  const text = envelope(
    `<e:Fault><faultcode>a</faultcode><faultstring>${"x&amp;".repeat(50_000)}</faultstring></e:Fault>`,
  );
  expect((await withFault(response(text))).fault).toMatch(/^a: (x&){5000,6000}x?$/);
  expect(order).toEqual(["other"]);
});
