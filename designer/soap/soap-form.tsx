import type { ReactNode } from "react";
import { ContentType } from "../calls/content-type.js";
import { HttpSettings } from "../calls/http-settings.js";
import { anchorOf } from "../draft/held.js";
import { useExists, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField, TextField } from "../fields/fields.js";
import { PairsField } from "../fields/pairs-field.js";
import { Fold, Part } from "../fields/part.js";
import { RequestForm } from "./request-form.js";
import "./soap.css";
import { type Target, targetOf } from "./target.js";
import type { Wsdl } from "./use-wsdl.js";
import { WsdlSource } from "./wsdl-source.js";

const SOAP_TYPES = ["text/xml; charset=utf-8", "application/soap+xml; charset=utf-8"];

/** `at` is the `soap` map. */
export function SoapForm({ at }: { readonly at: Spot }): ReactNode {
  return (
    <Part key={anchorOf(at.path)} at={at}>
      <WsdlSource at={at.at("wsdl")}>{(wsdl) => <Operation at={at} wsdl={wsdl} />}</WsdlSource>
      <div className="call-folds">
        <Fold title="SOAP header and action" holds={[at.at("soapHeader"), at.at("action")]}>
          <HeaderAndAction at={at} />
        </Fold>
        <Fold title="HTTP headers and content type" holds={[at.at("headers")]}>
          <PairsField at={at.at("headers")} label="Headers" noun="header" />
          <ContentType at={at} usual="by the SOAP version" types={SOAP_TYPES} />
        </Fold>
        <HttpSettings at={at} />
      </div>
    </Part>
  );
}

function Operation({ at, wsdl }: { readonly at: Spot; readonly wsdl: Wsdl }): ReactNode {
  const names = {
    service: useText(at.at("service")),
    port: useText(at.at("port")),
    operation: useText(at.at("operation")),
  };
  const hasNames = useExists(at.at("wsdl")) || Object.values(names).some(Boolean);
  const target = wsdl.outline && targetOf(wsdl.outline, names);
  const name = (key: keyof Target["choices"], label: string, unset: string): ReactNode => {
    const spot = at.at(key);
    if (!target || names[key].includes("{{"))
      return <TextField at={spot} label={label} template placeholder="Automatic" />;
    const choices = target.choices[key];
    const [only] = choices.length === 1 ? choices : [];
    const options = choices.map((each) => [each, each] as const);
    return <ChoiceField at={spot} label={label} fallback={only} options={only ? options : [["", unset], ...options]} />;
  };
  return (
    <>
      {hasNames && (
        <div className="soap-names">
          {name("service", "Service", target?.service === undefined ? "Choose one" : "Automatic")}
          {name("port", "Port", "Automatic")}
          {name("operation", "Operation", "Choose one")}
        </div>
      )}
      <TextField
        at={at.at("endpoint")}
        label="Endpoint"
        template
        placeholder={target?.address || "The WSDL's address"}
      />
      <RequestForm {...{ at, wsdl, target }} />
    </>
  );
}

function HeaderAndAction({ at }: { readonly at: Spot }): ReactNode {
  const isXml = useExists(at.at("envelope"));
  const hasHeader = useExists(at.at("soapHeader"));
  return (
    <>
      {isXml && !hasHeader ? (
        <p className="help">The SOAP header is a part of the XML above.</p>
      ) : (
        <TextField
          at={at.at("soapHeader")}
          label="SOAP header"
          help="XML for the envelope's Header. The prefixes soap and xsi are declared."
          template
          rows={2}
        />
      )}
      <TextField at={at.at("action")} label="SOAP action" template placeholder="The operation's" />
    </>
  );
}
