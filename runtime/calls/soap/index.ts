export { WsdlCache } from "./cache.js";
export { checkSoapCall } from "./check.js";
export { withFault } from "./fault.js";
export type { SoapFinding } from "./refusals.js";
export { soapRequest } from "./request.js";
