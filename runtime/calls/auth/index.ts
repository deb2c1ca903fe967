export { sendRest } from "./send.js";
export { TokenCache } from "./token-cache.js";
