import { createServer } from "node:net";
import { hostname } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { masking } from "../../runtime/supervisor/masking.js";
import { Outbox } from "../../runtime/supervisor/outbox.js";
import { readPolicy } from "../../runtime/supervisor/index.js";
import { composeNotice } from "../../runtime/supervisor/policy/notice.js";
import { folder } from "../support/folder.js";
import { listen } from "../support/service.js";
import { smtpServer } from "../support/smtp.js";
import { authority } from "../support/tls.js";
import { reportsIn, start } from "./stand-ins.js";

const ca = authority();
const certificate = ca.issue("127.0.0.1");
const login = { user: "mailer", password: "p0stage-paid" };
const mailAt = (port, more) => ({ server: "127.0.0.1", port, from: "Jobwright <host@example.com>", ...more });
const silentServer = () => listen(createServer({ allowHalfOpen: true }, (socket) => socket.on("error", () => {})));

/** Sends the mail of one action, and gives what was logged. */
async function send(mail, action = {}, facts = {}) {
  const written = { mail, actions: [{ recipients: "ops@example.com", ...action }] };
  const dir = folder({ "policy.json": JSON.stringify(written), "ca.pem": ca.cert });
  const policy = await readPolicy(join(dir, "policy.json"), {});
  const log = [];
  const outbox = new Outbox(policy.mail, masking([mail.password ?? ""]), (message) => log.push(message));
  outbox.post(
    composeNotice(policy.actions[0], { server: "box", failures: 1, resetPeriod: 60_000, cause: "", ...facts }),
  );
  await outbox.close(new AbortController().signal);
  return log;
}

describe("sending", () => {
  test.each([
    ["in plain text", {}, {}, { secure: false }],
    ["encrypted where a relay offers it", { certificate }, {}, { secure: true }],
    ["unencrypted if told so", { certificate }, { tls: "none" }, { secure: false }],
    ["with STARTTLS and a login", { certificate, login }, { ...login, ca: "ca.pem" }, { secure: true, user: "mailer" }],
    ["with implicit TLS", { certificate, secure: true }, { tls: "implicit", ca: "ca.pem" }, { secure: true }],
    ["with a login in the clear if told so", { login }, { ...login, tls: "none" }, { secure: false, user: "mailer" }],
  ])("%s", async (_, server, settings, expected) => {
    const { port, mails } = await smtpServer(server);
    expect(await send(mailAt(port, settings))).toEqual([]);
    expect(mails).toMatchObject([{ from: "host@example.com", to: ["ops@example.com"], ...expected }]);
  });

  test.each([
    ["has no STARTTLS", { login }],
    ["has an unknown certificate", { login, certificate }],
  ])("a server that %s never sees the password", async (_, server) => {
    const { port, logins } = await smtpServer(server);
    expect(await send(mailAt(port, login))).toEqual([expect.stringMatching(/not sent: .*(STARTTLS|certificate)/)]);
    expect(logins).toEqual([]);
  });

  test("a refusal that quotes the password is masked", async () => {
    const { port } = await smtpServer({ login });
    const log = await send(mailAt(port, { ...login, password: "wr0ng-stamp", tls: "none" }));
    expect(log).toEqual([expect.stringMatching(/No such login: mailer \*{6}$/)]);
  });

  test("a refused recipient is logged, and the others get the mail", async () => {
    const onRcptTo = ({ address }, _, done) => done(address.startsWith("gone") ? new Error("Unknown") : null);
    const { port, mails } = await smtpServer({ onRcptTo });
    const log = await send(mailAt(port), { recipients: ["gone@example.com", "ops@example.com"] });
    expect(log).toEqual([expect.stringContaining("refused gone@example.com")]);
    expect(mails).toMatchObject([{ to: ["ops@example.com"] }]);
  });

  test("a subject adds no header", async () => {
    const { port, mails } = await smtpServer();
    await send(mailAt(port), { subject: "a\nX-One: 1 {{server}}" }, { server: "b\r\nBcc: spy@example.com" });
    expect(mails[0].to).toEqual(["ops@example.com"]);
    expect(mails[0].headers.subject).toMatch(/^a X-One: 1 b +Bcc: spy@example.com$/);
    expect(Object.keys(mails[0].headers).filter((name) => /bcc|x-one/.test(name))).toEqual([]);
  });
});

describe("under supervision", () => {
  const recipients = "ops@example.com";

  test("each action mails its own people, the last before the exit, and the host has no password", async () => {
    const { port, mails } = await smtpServer({ login });
    const mail = mailAt(port, { user: login.user, password: { env: "MAIL_PASSWORD" }, tls: "none" });
    const last = { restart: false, recipients: ["a@example.com", "b@example.com"], subject: "%failurecount% down" };
    const policy = { mail, actions: [{ recipients }, {}, last] };
    const run = start(["throw", "exit-3"], { policy, env: { MAIL_PASSWORD: login.password, OTHER: "kept" } });
    expect(await run.done).toBe(3);
    expect(mails.toSorted((a, b) => a.to.length - b.to.length)).toMatchObject([
      {
        to: [recipients],
        headers: { subject: `The Jobwright host on ${hostname()} has failed` },
        text: `The Jobwright host on ${hostname()} failed with an uncaught TypeError (ERR_STAND_IN).
It will be restarted.

This is failure 1. The count starts again after 60 minutes without one.
Crash report: ${reportsIn(run.cwd)[0].file}
`,
      },
      { to: last.recipients, headers: { subject: "3 down" }, text: expect.stringContaining("will not be restarted") },
    ]);
    expect(run.seen.events[0].env.OTHER).toBe("kept");
    expect(JSON.stringify(run.seen)).not.toContain(login.password);
  });

  test("a server that hangs holds up neither a restart nor a stop", async () => {
    const policy = { mail: mailAt(await silentServer(), { timeout: "1h" }), actions: [{ recipients }] };
    const run = start(["exit-1", "deaf"], { policy });
    await run.next("ready");
    expect(await run.next("ready")).toMatchObject({ life: 2 });
    run.child.kill("SIGTERM");
    expect(await run.done).toBe(0);
    expect(run.seen.log.at(-1).msg).toBe("The mail about the failure was not sent: the supervisor was stopped");
  });

  test("the wait for the last mail is bounded", async () => {
    const mail = mailAt(await silentServer(), { timeout: "500ms" });
    const run = start(["exit-1"], { policy: { mail, actions: [{ restart: false, recipients }] } });
    expect(await run.done).toBe(1);
    expect(run.seen.log.at(-1).msg).toContain("the server took longer than 500ms");
  });
});
