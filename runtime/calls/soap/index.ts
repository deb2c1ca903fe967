export { WsdlCache } from "./cache.js";
export { checkSoapCall } from "./check.js";
export { plainDownloader } from "./download.js";
export { withFault } from "./fault.js";
export { outlineOf } from "./outline.js";
export { KeyRefusal, type SoapFinding } from "./refusals.js";
export { soapRequest } from "./request.js";
export { sampleEnvelope } from "./sample.js";
export { readWsdl } from "./wsdl.js";
