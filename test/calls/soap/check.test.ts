import { expect, test } from "vitest";
import { WsdlCache, checkSoapCall } from "../../../runtime/calls/soap/index.js";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { FIXTURES, importing } from "./support.js";

async function check(call, pluginFolder = FIXTURES) {
  const findings = await checkSoapCall(call, pluginFolder, new WsdlCache());
  return findings.map(({ path, refusal }) => [path, refusal.fix]);
}

test("every unknown argument is found, with its place", async () => {
  const args = { rnu: "", employee: [{ id: "" }, { nme: "", salary: { "@curency": "" } }] };
  expect(await check({ wsdl: "payroll/service.wsdl", args })).toEqual([
    [["args", "rnu"], 'Did you mean "run"?'],
    [["args", "employee", 1, "nme"], 'Did you mean "name"?'],
    [["args", "employee", 1, "salary", "@curency"], 'Did you mean "@currency"?'],
  ]);
});

test.each([
  [{ wsdl: "lost.wsdl" }, ["wsdl"], undefined],
  [{ wsdl: "echo.wsdl", service: "Eco" }, ["service"], 'Did you mean "Echo"?'],
  [{ wsdl: "echo.wsdl", port: "echo12" }, ["port"], 'Did you mean "Echo12"?'],
  [{ wsdl: "echo.wsdl", operation: "say" }, ["operation"], 'Did you mean "Say"?'],
  [{ wsdl: "styles.wsdl", operation: "Move", args: {} }, ["wsdl"], "Set service to Live or Trial."],
])("%j is at fault in %j", async (call, path, fix) => {
  expect(await check(call)).toEqual([[path, fix]]);
});

test("texts are not judged, because they are dummies", async () => {
  const args = { employee: ["dummy", { "@xsi:type": "dummy", bonus: "dummy" }] };
  expect(await check({ wsdl: "payroll/service.wsdl", args })).toEqual([]);
});

test("a call without arguments need not name its operation", async () => {
  expect(await check({ wsdl: "styles.wsdl" })).toEqual([]);
});

test("the network is never asked", async () => {
  const api = await service(() => ({ status: 404 }));
  expect(await check({ wsdl: api.url, operation: "x" })).toEqual([]);
  expect(await check({ wsdl: "a.wsdl", operation: "x" }, folder({ "a.wsdl": importing(api.url) }))).toEqual([]);
  expect(api.requests).toEqual([]);
});
