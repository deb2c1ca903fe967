// Which proxy, if any, the environment names for an address.
import { BlockList, isIP } from "node:net";
import { Refusal } from "../../definitions/index.js";
import type { CallContext } from "../world.js";
import { parseAddress, type Address } from "./address.js";
import { CallFailure, deliveryAfter } from "./failure.js";

export function proxyFor(server: Address, { env, secrets }: CallContext): Address | undefined {
  const setting = (name: string): string => (env[name.toLowerCase()] ?? "").trim() || (env[name] ?? "").trim();
  const variable = server.secure ? "HTTPS_PROXY" : "HTTP_PROXY";
  const url = setting(variable);
  if (url === "") return undefined;
  const exemptions = setting("NO_PROXY").toLowerCase();
  if (exemptions.split(/[\s,]+/).some((entry) => exempts(entry, server))) return undefined;
  const proxy = parseAddress(url.includes("://") ? url : `http://${url}`, secrets);
  // The value is not shown, because a password in it cannot be told from the rest.
  if (!proxy) throw new Refusal(`${variable} is not a valid http or https URL`);
  return proxy;
}

export function proxyRefusal(proxy: Address, server: Address, status: number): CallFailure {
  const hint = status !== 407 ? "" : proxy.login ? ": it rejected the login" : ": it wants a login";
  const message = `the proxy ${proxy.authority} refused to connect to ${server.authority} with status ${status}${hint}`;
  return new CallFailure(message, deliveryAfter(status));
}

function exempts(entry: string, { hostname, port }: Address): boolean {
  if (entry === "*") return true;
  const [, host = entry, onlyPort] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (onlyPort !== undefined && Number(onlyPort) !== port) return false;
  if (isIP(hostname)) return inNetwork(hostname, host);
  const domain = host.replace(/^\*?\.|\.$/g, "");
  return domain !== "" && `.${hostname.replace(/\.$/, "")}`.endsWith(`.${domain}`);
}

/** `network` is one address or a CIDR range. */
function inNetwork(ip: string, network: string): boolean {
  const [family, bits] = isIP(ip) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, base = "", prefix = bits] = /^([^/]+)(?:\/(\d+))?$/.exec(network) ?? [];
  if (isIP(base) !== isIP(ip) || Number(prefix) > bits) return false;
  const range = new BlockList();
  range.addSubnet(base, Number(prefix), family);
  return range.check(ip, family);
}
