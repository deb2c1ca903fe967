import { createServer } from "node:http";
import soap from "soap";
import { describe, expect, test } from "vitest";
import { TokenCache, sendRest } from "../../../runtime/calls/auth/index.js";
import { withFault } from "../../../runtime/calls/soap/index.js";
import { parseXml } from "../../../runtime/rules/index.js";
import { callContext } from "../../support/call-context.js";
import { listen } from "../../support/service.js";
import { fixture, request } from "./support.js";

/** Serves the echo service, and gives the URL of its WSDL. */
async function echoServer(Say, forceSoap12Headers) {
  const server = createServer();
  const origin = `http://127.0.0.1:${await listen(server)}`;
  const xml = fixture("echo.wsdl").replaceAll("http://echo.test", origin);
  const services = { Echo: { Echo11: { Say }, Echo12: { Say } } };
  await new Promise((callback) => soap.listen(server, { path: "/soap", services, xml, forceSoap12Headers, callback }));
  return `${origin}/soap?wsdl`;
}

const exchange = async (keys) => withFault(await sendRest(await request(keys), callContext(), new TokenCache()));

describe.each([
  ["Echo11", { faultcode: "soap:Client", faultstring: "too loud", statusCode: 500 }, "soap:Client: too loud"],
  [
    "Echo12",
    { Code: { Value: "soap:Sender", Subcode: { Value: "Volume" } }, Reason: { Text: "too loud" } },
    "soap:Sender/Volume: too loud",
  ],
])("a server on the port %s", (port, Fault, fault) => {
  test("understands the request", async () => {
    const wsdl = await echoServer(({ text }, _, header) => ({ heard: `${header.from}: ${text}` }), port === "Echo12");
    const reply = await exchange({ wsdl, port, args: { text: "R&D <ü>" }, soapHeader: "<from>Al</from>" });
    expect([reply.status, reply.fault]).toEqual([200, undefined]);
    expect(parseXml(reply.body.text()).documentElement.textContent).toBe("Al: R&D <ü>");
  });

  test("is understood when it answers with a fault", async () => {
    const wsdl = await echoServer(() => Promise.reject({ Fault }), port === "Echo12");
    expect((await exchange({ wsdl, port, args: { text: "HEY" } })).fault).toBe(fault);
  });
});
