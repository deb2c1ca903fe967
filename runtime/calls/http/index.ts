export { followRedirects, type Authorize } from "./redirects.js";
export { hashBody, networkTransport } from "./transport.js";
