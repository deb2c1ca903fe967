export * from "./access.js";
export { LOGIN_LIFETIME, type Login } from "./logins.js";
