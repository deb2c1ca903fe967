import { describe, expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { SOAP_11, SOAP_12, envelope, fixture, refused, request } from "./support.js";

const TEXT_XML = ["Content-Type", "text/xml; charset=utf-8"];

describe("a call with arguments", () => {
  test("prefers the 1.1 port, and ignores the HTTP one", async () => {
    const auth = { type: "bearer", token: "t" };
    expect(await request({ wsdl: "echo.wsdl", auth })).toMatchObject({
      method: "POST",
      url: "http://echo.test/soap",
      headers: [TEXT_XML, ["SOAPAction", '"urn:echo:say"']],
      body: { kind: "text", text: expect.stringContaining(SOAP_11) },
      auth,
    });
  });

  test("speaks 1.2 on a 1.2 port", async () => {
    expect(await request({ wsdl: "echo.wsdl", port: "Echo12" })).toMatchObject({
      headers: [["Content-Type", 'application/soap+xml; charset=utf-8; action="urn:echo:say12"']],
      body: { text: expect.stringContaining(SOAP_12) },
    });
  });

  test("lets the author override the address, the action and the headers", async () => {
    const own = ["content-type", "application/xml"];
    const made = await request({ wsdl: "echo.wsdl", endpoint: "https://b.test/a b", action: "ü\r\nX", headers: [own] });
    expect(made).toMatchObject({ url: "https://b.test/a%20b", headers: [["SOAPAction", '"%C3%BC%0D%0AX"'], own] });
  });

  test("carries soapHeader", async () => {
    const soapHeader = '<Session xmlns="urn:s" soap:mustUnderstand="1">$1</Session>';
    const { body } = await request({ wsdl: "echo.wsdl", soapHeader });
    expect(body.text).toContain(`<soap:Header>${soapHeader}</soap:Header><soap:Body>`);
  });

  test("keeps the reply even if no rule reads it, because it may be a fault", async () => {
    expect((await request({ wsdl: "echo.wsdl", use: "none" })).use).toBe("stream");
  });

  test("needs no service in the WSDL if it has an endpoint", async () => {
    const plugin = folder({ "a.wsdl": fixture("echo.wsdl").replace(/<service.*<\/service>/s, "") });
    const made = await request({ wsdl: "a.wsdl", endpoint: "http://b.test/" }, { folder: plugin });
    expect(made.headers).toContainEqual(["SOAPAction", '"urn:echo:say"']);
  });

  test.each([
    [{ service: "Lvie" }, 'the WSDL has no SOAP service "Lvie". Did you mean "Live"?'],
    [{ service: "Live", port: "main" }, 'the service "Live" has no SOAP port "main". Did you mean "Main"?'],
    [{ operation: "move" }, 'the WSDL has no operation "move". Did you mean "Move"?'],
    [{}, "the call names no operation, and the WSDL has 5 that fit. Set operation to Move, Sum, Ping, Both or Idle."],
    [{ operation: "Move" }, "the call names no service, and the WSDL has 2 that fit. Set service to Live or Trial."],
    [{ service: "Trial", operation: "Move" }, expect.stringMatching(/no http or https address.*Set endpoint/)],
    [{ wsdl: "echo.wsdl", endpoint: "" }, 'the endpoint "" is not an http or https URL'],
    [{ wsdl: "echo.wsdl", port: "EchoGet" }, expect.stringContaining('no SOAP port "EchoGet"')],
    [{ wsdl: "echo.wsdl", soapHeader: "<a>" }, expect.stringContaining("soapHeader is well-formed")],
    [{ wsdl: undefined }, "the call has no WSDL. Set wsdl, or both endpoint and envelope."],
  ])("is refused: %j", async (keys, message) => {
    expect(await request({ wsdl: "styles.wsdl", ...keys })).toEqual(refused(message));
  });
});

describe("a raw envelope", () => {
  const endpoint = "http://b.test/";

  test.each([
    [`\n${envelope("<a  b='1'/>")}\n`, [TEXT_XML, ["SOAPAction", '""']]],
    [envelope("<a/>", SOAP_12), [["Content-Type", "application/soap+xml; charset=utf-8"]]],
    [envelope(`<a>${SOAP_12}</a>`), [TEXT_XML, ["SOAPAction", '""']]],
    [envelope("<undeclared:a/>", SOAP_12), [["Content-Type", "application/soap+xml; charset=utf-8"]]],
  ])("is sent as it is, in its own version, without a WSDL: %j", async (text, headers) => {
    expect(await request({ endpoint, envelope: text })).toMatchObject({ url: endpoint, headers, body: { text } });
  });

  test("finds its port and action in the WSDL", async () => {
    const say = await request({ wsdl: "echo.wsdl", envelope: envelope('<Say xmlns="urn:echo"/>', SOAP_12) });
    expect(say.headers[0][1]).toContain('action="urn:echo:say12"');
    const ping = { wsdl: "styles.wsdl", service: "Live", envelope: envelope('<Ping xmlns="urn:styles"/>') };
    expect(await request(ping)).toMatchObject({
      url: "https://live.test/",
      headers: [TEXT_XML, ["SOAPAction", '"ping"']],
    });
  });

  test("takes the action of the only operation, whatever its Body", async () => {
    const made = await request({ wsdl: "echo.wsdl", envelope: envelope("<Other/>") });
    expect(made.headers).toContainEqual(["SOAPAction", '"urn:echo:say"']);
  });

  test("does not read a WSDL that has nothing to add", async () => {
    const made = await request({ wsdl: "lost.wsdl", endpoint, action: '"go"', envelope: envelope("") });
    expect(made.headers).toContainEqual(["SOAPAction", '"go"']);
  });
});
