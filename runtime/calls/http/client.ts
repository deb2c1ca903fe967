// Axios on an adapter of our own. Its stock adapter cannot tell whether a request left the machine, takes a proxy's
// refusal for the server's answer, and costs far more CPU.
import { Axios, type AxiosAdapter } from "axios";
import type { HttpReply } from "../../rules/index.js";
import type { Stored, Transport } from "../world.js";
import { Exchange } from "./exchange.js";
import { asCallError } from "./failure.js";

// Headers and body travel inside the Exchange, out of reach of axios, which would merge, add to and re-encode them.
const adapter: AxiosAdapter = async (config) => {
  const reply = await (config.data as Exchange).perform();
  return { config, status: reply.status, statusText: "", headers: {}, data: reply };
};

// Unlike `axios.create`, the constructor inherits no defaults and no transforms.
const axios = new Axios({ adapter });

export const callWithAxios: Transport = async (request, context) => {
  try {
    const { method, url } = request;
    return (await axios.request<Stored<HttpReply>>({ method, url, data: new Exchange(request, context) })).data;
  } catch (error) {
    return asCallError(error);
  }
};
