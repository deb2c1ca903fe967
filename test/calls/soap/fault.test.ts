import { describe, expect, test, vi } from "vitest";
import { spooledBody } from "../../../runtime/calls/body.js";
import { withFault } from "../../../runtime/calls/soap/index.js";
import { Spool } from "../../../runtime/calls/spool.js";
import { SOAP_11, SOAP_12, envelope } from "./support.js";

const FAULT = envelope(
  "<e:Fault><faultcode>e:Server</faultcode><faultstring>\n queue is\n full </faultstring></e:Fault>",
);

function reply(content, { status = 200, type = "text/xml", limit = 1_000_000 } = {}) {
  const spool = new Spool();
  spool.write(Buffer.from(content));
  const body = spooledBody(spool, limit);
  vi.spyOn(body, "dispose");
  return { kind: "response", status, headers: { "content-type": [type] }, body };
}

describe("a fault", () => {
  test.each([200, 500])("of SOAP 1.1 is found at status %i", (status) => {
    expect(withFault(reply(FAULT, { status }))).toMatchObject({ status, fault: "e:Server: queue is full" });
  });

  test("of SOAP 1.2 has its subcodes, and its English text", () => {
    const fault = `<e:Fault>
      <e:Code><e:Value>e:Sender</e:Value>
        <e:Subcode><e:Value>a:Quota</e:Value><e:Subcode><e:Value>a:Daily</e:Value></e:Subcode></e:Subcode></e:Code>
      <e:Reason><e:Text xml:lang="de">zu viel</e:Text><e:Text xml:lang="en-GB">too much</e:Text></e:Reason></e:Fault>`;
    expect(withFault(reply(envelope(fault, SOAP_12))).fault).toBe("e:Sender/a:Quota/a:Daily: too much");
  });

  test("that says nothing is still one", () => {
    expect(withFault(reply(envelope("<e:Fault/>"))).fault).toBe("no code: no text");
  });

  test.each([
    envelope('<Fault xmlns="urn:grid"><faultcode>7</faultcode></Fault>'),
    envelope("<history><e:Fault/></history>"),
    envelope("<log><![CDATA[<e:Fault/>]]></log>"),
    `<e:Envelope xmlns:e="${SOAP_11}"><e:Header><e:Fault/></e:Header><e:Body/></e:Envelope>`,
    "",
    "\r\n",
  ])("is not seen in %j", (text) => {
    const given = reply(text);
    expect(withFault(given)).toBe(given);
  });
});

describe("a reply that is no envelope", () => {
  test.each([
    ["<html><body>Sign in</body></html>", /begins with <html>/],
    ["<Envelope><Body/></Envelope>", /begins with <Envelope> in no namespace/],
    [`<Envelope xmlns="${SOAP_11}"/>`, /has no Body/],
    [envelope("<a/>").slice(0, -5), /XML/],
    ['{"ok":true}', /XML/],
  ])("is an error at status 200, and stays as it is at 502: %s", (text, cause) => {
    const good = reply(text);
    expect(withFault(good)).toEqual({ kind: "error", delivery: "unknown", message: expect.stringMatching(cause) });
    expect(good.body.dispose).toHaveBeenCalled();
    const bad = reply(text, { status: 502 });
    expect(withFault(bad)).toBe(bad);
    expect(bad.body.text()).toBe(text);
  });
});

describe("a reply past the response limit", () => {
  test("passes if it begins as an answer, so that it can be saved", () => {
    const given = reply(envelope(`<report>${"x".repeat(500)}</report>`), { limit: 100 });
    expect(withFault(given)).toBe(given);
  });

  test.each([FAULT, "x".repeat(500)])("is an error otherwise", (text) => {
    expect(withFault(reply(text, { limit: 100 }))).toMatchObject({
      kind: "error",
      message: expect.stringContaining("response limit"),
    });
  });
});

describe("a multipart reply", () => {
  const part = (id, content, type = "application/xop+xml") =>
    `--b:1\r\nContent-Type: ${type}\r\nContent-ID: <${id}>\r\n\r\n${content}\r\n`;
  const type = 'multipart/related; type="application/xop+xml"; boundary="b:1"';

  test("yields the part that start names", () => {
    const given = reply(`${part("file", "\0\x01")}${part("root", FAULT)}--b:1--`, { type: `${type}; start="<root>"` });
    const result = withFault(given);
    expect([result.body.text(), result.fault]).toEqual([FAULT, "e:Server: queue is full"]);
    expect(given.body.dispose).toHaveBeenCalled();
  });

  test("yields the first part otherwise, in that part's charset", () => {
    const text = envelope("<a>Größe</a>");
    const bytes = Buffer.from(
      `\r\n${part("a", text, "text/xml;\r\n charset=iso-8859-1")}${part("b", "")}--b:1--`,
      "latin1",
    );
    expect(withFault(reply(bytes, { type })).body.text()).toBe(text);
  });

  test("is an error if it is cut off", () => {
    expect(withFault(reply(part("a", FAULT), { type })).message).toContain("no complete part");
  });
});
