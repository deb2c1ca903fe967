import * as z from "zod";
import { auth } from "./auth.js";
import { count, duration, flag, keys, oneOrMany, optional, text, textMap, textOrEmpty, word } from "./fields.js";

export const command = z
  .union([
    text.min(1),
    keys({
      script: text.min(1).describe("The script."),
      shell: optional(word("sh", "bash", "cmd", "powershell"), "Default: sh; on Windows, cmd."),
      cwd: optional(text, "The folder to start in. Default: the run's."),
      env: optional(textMap, "More environment variables."),
      timeout: optional(duration, "After this long, the command and its children are ended."),
      checkpoints: optional(flag, "Set a checkpoint at each label: `# checkpoint: NAME`, or `:NAME` in cmd."),
    }),
  ])
  .meta({ id: "command" });
export type CommandDefinition = z.output<typeof command>;

const tls = keys({
  ca: optional(text, "A certificate authority to trust as well: PEM text or a file."),
  cert: optional(text, "The client's certificate: PEM text, or a PEM or PKCS#12 file."),
  key: optional(text, "The client's private key: PEM text or a file."),
  passphrase: optional(text, "Of the private key."),
  serverName: optional(text, "The name that the server's certificate must bear."),
  verify: optional(text, "False accepts any certificate. It can be a template. Default: true."),
}).meta({ id: "tls" });

const retry = z.union([
  count(),
  flag,
  keys({
    max: optional(count(), "How often the call may be repeated. Default: 3."),
    every: optional(duration, "The first wait; each later one is twice the last. Default: 1s."),
  }),
]);

const httpKeys = {
  headers: optional(textMap, "HTTP headers."),
  auth: optional(auth, "How to log in."),
  timeout: optional(duration, "For the whole call. Default: 5m, and 6h for one that uploads or saves a file."),
  retry: optional(retry, "Repeat the call after a passing fault, where that is safe."),
  tls: optional(tls, "Certificates."),
};
export type HttpDefinition = z.output<z.ZodObject<typeof httpKeys>>;

const fields = z.record(z.string(), oneOrMany(textOrEmpty));

const part = z.union([
  textOrEmpty,
  keys({
    text: optional(text, "The part's text."),
    file: optional(text, "A path or URL to upload."),
    filename: optional(text, "The name that the server is told."),
    contentType: optional(text, "The part's media type."),
  }),
]);
export type PartDefinition = z.output<typeof part>;

const presetKeys = {
  url: optional(text, "The base URL, or a whole one. Values go in as they are."),
  path: optional(text, "Added to the URL's path. A value is one segment."),
  method: optional(text, "Default: GET."),
  query: optional(fields, "Query parameters. A list repeats one."),
  json: optional(z.unknown(), "A JSON body."),
  form: optional(fields, "A form body."),
  text: optional(text, "A text body. Values are escaped for its Content-Type."),
  multipart: optional(z.record(z.string(), oneOrMany(part)), "A multipart/form-data body."),
  file: optional(text, "A path or URL whose bytes are the body."),
  cookie: optional(z.union([text, textMap]), "Cookies to send."),
  ...httpKeys,
};

export const preset = keys(presetKeys);

export const rest = keys({ preset: optional(text, "The preset to start from."), ...presetKeys }).meta({ id: "rest" });
export type RestDefinition = z.output<typeof rest>;

export const soap = keys({
  wsdl: optional(text, "A file beside the plug-in, or a URL."),
  endpoint: optional(text, "Where to send the request. Default: the WSDL's address."),
  service: optional(text, "Needed if the WSDL has several."),
  port: optional(text, "Needed to choose among a service's ports."),
  operation: optional(text, "The operation to call."),
  action: optional(text, "The SOAP action. Default: the operation's."),
  args: optional(z.record(z.string(), z.unknown()), "The operation's arguments."),
  envelope: optional(text, "The whole request as XML, in place of `args`."),
  soapHeader: optional(text, "With `args`, XML for the envelope's Header."),
  ...httpKeys,
}).meta({ id: "soap" });
export type SoapDefinition = z.output<typeof soap>;

export const callKeys = {
  command: optional(command, "Run a script."),
  rest: optional(rest, "Make an HTTP request."),
  soap: optional(soap, "Call a web service."),
};
