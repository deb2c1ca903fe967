import * as z from "zod";
import { field } from "../../definitions/index.js";

const { count, flag, keys, oneOrMany, optional, text, word } = field;

const ADDRESS = String.raw`[^\s\p{Cc}@<>()",;:\\]+@[^\s\p{Cc}@<>()",;:\\]+`;
const SENDER = String.raw`${ADDRESS}|(?:"[^\p{Cc}"\\]*" *|[^\p{Cc}@<>",;:]*)<${ADDRESS}>`;

const recipient = z.string().regex(new RegExp(`^${ADDRESS}$`, "u"), "must be one address, such as ops@example.com");
const sender = z.string().regex(new RegExp(`^(?:${SENDER})$`, "u"), "must be one address, such as ops@example.com");
const server = z
  .string()
  .regex(
    /^(?:[\p{L}\d._-]+|[\da-f]*:[\da-f]*:[\da-f:.]+)$/iu,
    "must be a name or an IP address, with no scheme or port",
  );

const indirect = keys({
  env: optional(text, "The environment variable that holds the password."),
  file: optional(text, "The file that holds the password."),
});

const mail = keys({
  server: server.describe("The SMTP server."),
  port: optional(
    count(1).refine((port) => port <= 65535, "must be 65535 or less"),
    "Its port.",
  ),
  tls: optional(word("starttls", "implicit", "opportunistic", "none"), "How the connection is encrypted."),
  ca: optional(text, "A PEM file with the authorities to trust."),
  user: optional(text, "The name to log in with."),
  password: optional(z.union([text, indirect]), "The user's password."),
  from: sender.describe("The sender's address."),
  timeout: optional(text, "How long one mail may take."),
});

const action = keys({
  repeat: optional(count(1), "For how many failures in a row this action holds."),
  restart: optional(flag, "Whether to start the host again."),
  delay: optional(text, "How long to wait before the restart."),
  recipients: optional(oneOrMany(recipient), "Who gets a mail."),
  subject: optional(text, "The mail's subject."),
  message: optional(text, "The mail's text."),
});

export const policySchema = keys({
  mail: optional(mail, "How to send mail."),
  resetPeriod: optional(text, "The time without a failure after which the count starts again."),
  actions: optional(z.array(action).min(1), "What to do at each failure, in order."),
});

export type MailDefinition = z.output<typeof mail>;
export type ActionDefinition = z.output<typeof action>;
