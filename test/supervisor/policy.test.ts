import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InvalidInput } from "../../runtime/definitions/index.js";
import { readPolicy } from "../../runtime/supervisor/index.js";
import { composeNotice } from "../../runtime/supervisor/policy/notice.js";
import { PROJECT } from "../support/cli.js";
import { folder } from "../support/folder.js";

const read = (text, env = {}, files = {}) => readPolicy(join(folder({ "p.yaml": text, ...files }), "p.yaml"), env);
const mail = (more) => `mail: { server: smtp.example.com, from: host@example.com, ${more} }`;

async function problems(text, env) {
  const error = await read(text, env, { "notes.txt": "no certificate" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InvalidInput);
  expect(error.message).not.toContain("hunter2");
  return error.problems.map(({ line, column, message, fix }) => `${line}:${column} ${message}${fix ? `. ${fix}` : ""}`);
}

test("the examples in the docs are sound, and the first is the default", async () => {
  const page = readFileSync(join(PROJECT, "docs/supervision.md"), "utf8");
  const [usual, full] = Array.from(page.matchAll(/```yaml\n(.*?)```/gs), ([, text]) => text);
  expect(await read(usual)).toEqual(await readPolicy(undefined, {}));
  expect(await read(full, { SMTP_PASSWORD: "hunter2" })).toMatchObject({
    mail: { port: 587, tls: "starttls", login: { password: "hunter2", variable: "SMTP_PASSWORD" } },
    resetPeriod: 1_800_000,
    actions: [{ repeat: 2, delay: 0 }, { delay: 30_000 }, { repeat: 1, restart: false }],
  });
});

test("what is left out keeps its default", async () => {
  expect(await read("resetPeriod: 5m\nactions:\n")).toEqual({
    ...(await readPolicy(undefined, {})),
    resetPeriod: 300_000,
  });
});

test.each([
  ["", { port: 25, tls: "opportunistic", timeout: 30_000 }],
  ["port: 465", { tls: "implicit" }],
  ["tls: Implicit", { port: 465 }],
  ["user: u, password: 007", { tls: "starttls", login: { user: "u", password: "007" } }],
  ["user: u, password: { file: secret.txt }", { login: { password: "from a file" } }],
])("mail with {%s}", async (more, expected) => {
  expect((await read(mail(more), {}, { "secret.txt": "\uFEFFfrom a file\r\n" })).mail).toMatchObject(expected);
});

test("every problem is found in one pass, with its place", async () => {
  const text = `resetPeriod: 60
actions:
  - repeat: 0
    restrat: false
    delay: 8d
  - recipients: [ops@example.com, "a@example.com, b@example.com"]
    subject: Down on {{sever}}
    message: "%servername% %count%"
`;
  expect(await problems(text)).toEqual([
    '1:14 "resetPeriod" is not a duration. Write a number with ms, s, m, h or d, such as 30s or 1h30m.',
    '3:13 "repeat" must be 1 or more',
    '4:5 "restrat" is not a key of item 1 of "actions". Did you mean "restart"?',
    '5:12 "delay" must be 7d or less',
    '6:5 there are recipients, but no mail server. Add "mail", with "server" and "from".',
    '6:35 item 2 of "recipients" must be one address, such as ops@example.com',
    '7:22 {{sever}} is not known in a mail about a failure. Did you mean "{{server}}"?',
    "8:28 %count% is not known in a mail about a failure. Use %servername%, %failurecount% or %resetperiod%.",
  ]);
});

test.each([
  ["mail: { server: smtp.example.com }\nactions: [{ recipients: a@b }]", '"mail" needs "from"'],
  ["mail: { server: 'smtp.example.com:25', from: a@b }", "with no scheme or port"],
  ['mail: { server: s, from: "a@b\\nBcc: c@d" }', '"from" must be one address'],
  [mail("port: 65536"), "must be 65535 or less"],
  [mail("user: u"), 'needs "password"'],
  [mail("password: hunter2"), 'needs "user"'],
  [mail("user: u, password: { env: UNSET }"), "the environment variable UNSET is not set"],
  [mail("user: u, password: { env: hunter2 }"), "this environment variable is not set"],
  [mail("user: u, password: { env: EMPTY }"), "the password is empty"],
  [mail("user: u, password: { file: hunter2 }"), "the file cannot be read"],
  [mail("user: u, password: { env: EMPTY, file: b }"), 'either "env" or "file"'],
  [mail("ca: notes.txt"), "no PEM certificate"],
  ["actions: []", "cannot be empty"],
  ["resetPeriod: 0", "must be 1ms or more"],
  ["", "the file is empty"],
])("%s is refused", async (text, expected) => {
  expect(await problems(text, { EMPTY: "" })).toEqual([expect.stringContaining(expected)]);
});

test("both spellings are filled, and a value is not read again", () => {
  const message =
    "{{server}} %ServerName% {{ failures }} %failurecount% {{resetPeriod}} %resetperiod% {{cause}} 5% %EF%BB";
  const facts = { server: "box", failures: 2, resetPeriod: 90_000, cause: "$& {{server}}" };
  expect(composeNotice({ message, subject: "{{report}}" }, facts)).toMatchObject({
    text: "box box 2 2 1.5 1.5 $& {{server}} 5% %EF%BB",
    subject: "(none could be written)",
  });
});
