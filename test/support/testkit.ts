import { join } from "node:path";
import { TestLoader, formatFailure, runCase } from "../../runtime/testkit/index.js";
import { folder } from "./folder.js";
import { pluginText, problemsIn } from "./plugin.js";

/** Runs a test file against a plug-in's body. Each test gives "passed" or its failure as text; a wrong file, its problems. */
export async function runTests(body, tests, files = {}) {
  const dir = folder({ "plugin.yaml": pluginText(body), "a.test.yaml": tests.replace(/^\n/, ""), ...files });
  try {
    const results = [];
    for (const test of (await new TestLoader().load(join(dir, "a.test.yaml"))).cases) {
      const { failure } = await runCase(test);
      const short = (position) => position && { ...position, file: position.file.replace(`${dir}/`, "") };
      results.push(
        failure
          ? formatFailure({ ...failure, inTest: short(failure.inTest), inPlugin: short(failure.inPlugin) })
          : "passed",
      );
    }
    return results;
  } catch (error) {
    return problemsIn(error).map((p) =>
      `${p.line}:${p.column} ${p.message}${p.fix ? ` (${p.fix})` : ""}`.replace(`${dir}/`, ""),
    );
  }
}

/** As `runTests`, for one test that is given without its name. */
export async function runTest(body, test, files) {
  const keys = test.replace(/^\n/, "").replace(/^/gm, "    ");
  return (await runTests(body, `tests:\n  - name: it\n${keys}`, files)).join("\n");
}

export const EXPORT = `
connection: { token: { type: password, default: t0ken-value } }
attributes: { report: { default: sales } }
presets: { api: { url: "https://api.test", auth: { type: bearer, token: "{{token}}" } } }
steps:
  - name: Export
    rest: { preset: api, method: POST, path: /exports, json: { report: "{{report}}", rows: [1, 2.50] }, timeout: 1m }
    rules: [{ keep: { id: $.id } }]
    verify:
      every: 30s
      timeout: 2h
      rest: { preset: api, path: "/exports/{{id}}" }
      rules:
        - { when: { $.state: done }, then: complete }
        - { when: { $.state: failed }, then: fail }
    abort: { rest: { preset: api, method: DELETE, path: "/exports/{{id}}" } }`;

export const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:x="http://www.w3.org/2001/XMLSchema" xmlns:l="urn:ledger" targetNamespace="urn:ledger">
  <message name="Ask"><part name="period" type="x:string"/></message>
  <portType name="Books"><operation name="Close"><input message="l:Ask"/></operation></portType>
  <binding name="Rpc" type="l:Books"><s:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Close"><s:operation soapAction="close"/><input><s:body use="literal" namespace="urn:ledger"/></input></operation>
  </binding>
  <service name="Ledger"><port name="Main" binding="l:Rpc"><s:address location="https://ledger.test/soap"/></port></service>
</definitions>`;
