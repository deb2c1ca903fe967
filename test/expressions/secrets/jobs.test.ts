import { expect, test } from "vitest";
import { run } from "../../support/plugin.js";
import { service } from "../../support/service.js";

/** The job, and all that anyone is shown of it while it runs and afterwards. */
async function watch(body, options) {
  const seen = [];
  const note = (each) => void seen.push(each);
  const job = await run(body, { ...options, onOutput: note, onEvent: note });
  return { ...job, shown: JSON.stringify([seen, job]) };
}

test("a password shows nowhere, however it is sent, echoed or quoted in a reason", async () => {
  const api = await service(({ url, headers, body }) => ({ json: { url, headers, body } }));
  const job = await watch(
    `
connection: { key: { type: password } }
steps:
  - command: printf %s {{key}} | base64; printf %.3s {{key}}; sleep 0.02; printf %s {{key}} | cut -c4-; set -x; true {{key}}
  - rest:
      url: ${api.url}
      method: POST
      path: /{{key}}
      headers: { X-Key: "{{key}}" }
      json: { key: "{{key}}" }
    rules: [{ keep: { echo: $.body }, when: { $.url: { contains: "%" } }, then: fail, message: "Sent {{key}}" }]`,
    { connection: { key: `it's "zebra"/+&` } },
  );
  expect(job.reason).toContain('Sent ****** (rule 1: $.url is "/******")');
  expect(job.parameters.echo).toBe('{"key":"******"}');
  expect(job.shown).not.toMatch(/zebra|aXQncy/);
});

test.each([
  ["a value", "{ from: '$.users[0].token', secret: true }", /zebra-1/],
  ["a cut", "{ from: '$.users[0].token', before: '1', secret: true }", /zebra-/],
  ["a list", "{ from: '$.users[*].token', all: true, secret: true }", /zebra/],
  ["an object", "{ from: '$.users[1]', secret: true }", /zebra-2/],
])("%s that is kept as a secret is masked in the reply that revealed it", async (_, keep, leak) => {
  const api = await service(() => ({
    body: JSON.stringify({ users: [{ token: "zebra-1" }, { token: "zebra-2" }] }, null, 2),
  }));
  const job = await watch(`steps: [{ rest: { url: "${api.url}" }, rules: [{ keep: { x: ${keep} } }] }]`);
  expect(job.parameters).toEqual({ x: "******" });
  expect(job.output).toContain('"users"');
  expect(job.shown).not.toMatch(leak);
});

test("a command's output waits for the rule that names a secret in it", async () => {
  const job = await watch(
    `steps: [{ command: cat login.txt, rules: [{ keep: { x: { from: line, after: "token=", secret: true } } }] }]`,
    { files: { "login.txt": "hello\ntoken=zebra\n" } },
  );
  expect(job.output).toContain("hello\ntoken=******\n");
  expect(job.shown).not.toContain("zebra");
});

test("a member of a secret object, and a secret URL, are masked", async () => {
  const api = await service(() => ({}));
  const job = await watch(
    `
connection: { vault: { type: password }, hook: { type: password } }
steps: [{ command: "echo {{vault:db}}" }, { rest: { url: "{{hook}}" } }]`,
    { connection: { vault: '{"db": "zebra-1"}', hook: `${api.url}/a/../zebra?q='1'` } },
  );
  expect(job.status).toBe("ok");
  expect(job.shown).not.toContain("zebra");
});
