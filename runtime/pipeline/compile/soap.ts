import type { Place, SoapDefinition } from "../../definitions/index.js";
import { encodeXml, fill } from "../../expressions/index.js";
import type { SoapArguments, SoapValue } from "../call.js";
import type { Fill } from "../plugin.js";
import { compileSettings } from "./auth.js";
import type { Compiler } from "./compiler.js";
import { type CompiledCall, type ReplyUse, compileHttp, fillHttp } from "./http.js";

export function compileSoap(definition: SoapDefinition, use: ReplyUse, place: Place, compiler: Compiler): CompiledCall {
  checkKeys(definition, place);
  const http = compileHttp(definition, place, compiler);
  const settings = compileSettings(definition, ["wsdl", "service", "port", "operation", "action"], place, compiler);
  const endpoint =
    definition.endpoint === undefined ? undefined : compiler.text(definition.endpoint, place.at("endpoint"));
  const args = definition.args && compileArguments(place.at("args"), compiler);
  const xml = (key: "envelope" | "soapHeader"): Fill<string | undefined> => {
    const template = definition[key] === undefined ? undefined : compiler.template(definition[key], place.at(key));
    return (scope) => template && encodeXml(fill(template, scope));
  };
  const [envelope, soapHeader] = [xml("envelope"), xml("soapHeader")];
  return {
    retry: http.retry,
    tokenName: http.tokenName,
    call: (scope) => ({
      kind: "soap",
      ...settings(scope),
      // An endpoint that comes out empty must not fall back to the WSDL's address, which may be production.
      endpoint: endpoint?.(scope),
      ...fillHttp(http, scope, use),
      args: args?.(scope),
      envelope: envelope(scope),
      soapHeader: soapHeader(scope),
    }),
  };
}

function checkKeys(definition: SoapDefinition, place: Place): void {
  if (definition.envelope === undefined) {
    if (definition.wsdl === undefined)
      place.lacks('a web service call needs "wsdl", or an "envelope" with an "endpoint"');
    return;
  }
  for (const key of ["args", "soapHeader"] as const) {
    if (definition[key] !== undefined)
      place.at(key).key.error(`"${key}" cannot go with "envelope", which is the whole request`);
  }
  if (definition.wsdl === undefined && definition.endpoint === undefined)
    place.lacks('an envelope needs "endpoint" or "wsdl"');
}

function compileArguments(place: Place, compiler: Compiler): Fill<SoapArguments> {
  const members = place.entries().map(([name, at]) => [name, compileValue(at, compiler)] as const);
  return (scope) => Object.fromEntries(members.map(([name, value]) => [name, value(scope)]));
}

function compileValue(place: Place, compiler: Compiler): Fill<SoapValue> {
  const { value, plain } = place.node;
  if (value === null || (plain && value === "null")) return () => null;
  if (typeof value === "string") return compiler.text(value, place);
  if (!Array.isArray(value)) return compileArguments(place, compiler);
  const items = place.items().map((item) => compileValue(item, compiler));
  return (scope) => items.map((item) => item(scope));
}
