import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { problemsOf, run } from "../support/plugin.js";
import { service } from "../support/service.js";

const WSDL = readFileSync(new URL("../calls/soap/fixtures/echo.wsdl", import.meta.url), "utf8");
const envelope = (body) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
const HEARD = envelope(
  '<SayResponse xmlns="urn:echo"><heard><![CDATA[<pay><total>12.50</total></pay>]]></heard></SayResponse>',
);
const FAULT = envelope("<s:Fault><faultcode>s:Server</faultcode><faultstring>queue is full</faultstring></s:Fault>");
const SAY = "wsdl: echo.wsdl, endpoint: '{{url}}', operation: Say";

async function call(keys, { x = "", reply = HEARD, rules = "[]" } = {}) {
  const api = await service(({ method }) => ({
    headers: { "content-type": "text/xml" },
    body: method === "GET" ? WSDL.replaceAll("http://echo.test", api.url) : reply,
  }));
  const job = await run(`attributes: { url: , x: }\nsteps: [{ soap: { ${keys} }, rules: ${rules} }]`, {
    with: { url: api.url, x },
    files: { "echo.wsdl": WSDL },
  });
  return { job, requests: api.requests, ...api.requests.at(-1) };
}

test("arguments are escaped once, and rules read the reply", async () => {
  const { job, body, headers } = await call(`${SAY}, args: { text: '{{x}}', '@tone': 007 }`, {
    x: "<a>&amp;{{url}}",
    rules: "[{ when: { //heard: { cdata: //total, gt: 12 } }, keep: { total: { from: //heard, cdata: /pay/total } } }]",
  });
  expect(body).toMatch(/tone="007".*>&lt;a&gt;&amp;amp;\{\{url\}\}</);
  expect(headers.soapaction).toBe('"urn:echo:say"');
  expect(job.parameters).toEqual({ total: "12.50" });
  expect(job.output).toContain("SayResponse");
});

test.each([
  ["null", /text [^>]*nil="true"/],
  ["'null'", /text>null</],
])("the argument %s", async (value, expected) => {
  expect((await call(`${SAY}, args: { text: ${value} }`)).body).toMatch(expected);
});

test("a WSDL from a URL gives the address of the chosen service and port", async () => {
  const { requests, headers } = await call(
    "wsdl: '{{url}}/echo?wsdl', service: Echo, port: Echo12, args: { text: hi }",
  );
  expect(requests.map(({ line }) => line)).toEqual(["GET /echo?wsdl", "POST /soap"]);
  expect(headers["content-type"]).toContain("application/soap+xml");
});

test("headers, a content type, a login and a SOAP header are sent", async () => {
  const { headers, body } = await call(
    `${SAY}, args: { text: hi }, soapHeader: '<key>{{x}}</key>', timeout: 30s,
      headers: { Content-Type: application/xml, X-Id: '{{x}}' }, auth: { type: basic, user: svc, password: word }`,
    { x: "a&b" },
  );
  expect(headers).toMatchObject({
    "content-type": "application/xml",
    "x-id": "a&b",
    authorization: "Basic c3ZjOndvcmQ=",
  });
  expect(body).toMatch(/Header><key>a&amp;b<\/key>/);
});

test("an envelope is sent as written, with its values escaped", async () => {
  const written = envelope('<Say tone="{{x}}"><![CDATA[{{x}}]]></Say>');
  const { body, headers } = await call(`endpoint: '{{url}}', action: urn:say, envelope: '${written}'`, { x: '"]]>' });
  expect(body).toBe(envelope('<Say tone="&quot;]]&gt;"><![CDATA["]]]]><![CDATA[>]]></Say>'));
  expect(headers.soapaction).toBe('"urn:say"');
});

test.each([
  ["[]", "failed"],
  ["[{ when: { //faultstring: { contains: full } }, then: proceed }]", "ok"],
  ["[{ when: { status: failure }, then: proceed }]", "ok"],
  ["[{ when: { status: success }, then: complete }]", "failed"],
])("a fault with status 200 under the rules %s ends %s", async (rules, status) => {
  const { job } = await call(`${SAY}, args: { text: hi }`, { reply: FAULT, rules });
  expect(job.status).toBe(status);
  expect(job.reason.includes("s:Server: queue is full")).toBe(status === "failed");
});

test("an empty endpoint does not fall back to the WSDL's address", async () => {
  const { job, requests } = await call("wsdl: '{{url}}', endpoint: '{{x}}', args: { text: hi }");
  expect(job.reason).toContain('the endpoint "" is not an http or https URL');
  expect(requests.map(({ method }) => method)).not.toContain("POST");
});

test.each([
  ["operation: Say", 'a web service call needs "wsdl", or an "envelope" with an "endpoint"'],
  ["envelope: <a/>", 'an envelope needs "endpoint" or "wsdl"'],
  ["endpoint: 'http://api.test', envelope: <a/>, args: {}", '"args" cannot go with "envelope"'],
])("validation of { %s }", async (keys, message) => {
  expect(await problemsOf(`steps: [{ soap: { ${keys} } }]`)).toEqual([expect.stringContaining(message)]);
});
