import { readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { commandJob, plugin, until } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";
import { service } from "../../support/service.js";

function filesHolding(root, text) {
  const files = readdirSync(root, { recursive: true }).filter((name) =>
    statSync(join(root, name), { throwIfNoEntry: false })?.isFile(),
  );
  return files.filter((name) => readFileSync(join(root, name)).includes(text));
}

test("no secret of a connection, a submission or a reply is shown or lies in the data folder", async () => {
  const secrets = ["of-the-connection-1", "of-the-submission-2", "of-the-reply-3"];
  const api = await service(({ headers }) => ({ json: { session: secrets[2], headers } }));
  const host = await localHost();
  await host.apply(
    plugin(`
connection: { key: { type: password } }
attributes: { pin: { type: password } }
steps:
  - { rest: { url: "${api.url}", headers: { a: "{{key}}", b: "{{pin}}" } }, rules: [{ keep: { session: { from: $.session, secret: true }, echo: $.headers.b } }] }
  - { command: 'echo {{key}} {{pin}} {{session}}; jobwright checkpoint {{session}}; exit 1', rules: [{ then: fail, message: "{{key}}" }] }`),
    `{ kind: connection, name: c, plugin: sample, values: { key: ${secrets[0]} } }`,
  );
  const run = await host.run({
    plugin: "sample",
    connection: "c",
    with: { pin: secrets[1] },
    callback: `${api.url}/told`,
  });
  expect(run).toMatchObject({ checkpoint: "******", parameters: { session: "******", echo: "******" } });
  await until(() => api.count("POST /told"));
  const shown = JSON.stringify([
    run,
    await host.output(run.id),
    await host.ok("GET", "/events"),
    host.log.entries,
    api.requests.at(-1).body,
  ]);
  await until(() => host.host.workplace.keeper.ids().length === 0);
  for (const secret of secrets)
    expect([shown.includes(secret), filesHolding(host.settings.folder, secret)], secret).toEqual([false, []]);
});

test("a value that becomes a secret is blotted out of the output that was stored before", async () => {
  const api = await service(() => ({ json: { token: "pässword-1" } }));
  const host = await localHost();
  await host.apply(
    plugin(
      `steps:\n  - rest: { url: "${api.url}", method: POST }\n  - { rest: { url: "${api.url}", method: POST }, rules: [{ keep: { token: { from: $.token, secret: true } } }] }`,
    ),
  );
  const output = await host.output((await host.run({ plugin: "sample" })).id);
  expect(output.match(/"token":"[^"]*"/g)).toEqual(['"token":"***********"', '"token":"******"']);
});

test("a secret that a remote log cuts in two stays masked, although the run is only a row in between", async () => {
  const parts = ["start\nkey=half-and", "start\nkey=half-and-half\nend"];
  const api = await service(({ url }, count) =>
    url === "/log" ? { body: parts[count - 1] ?? parts[1] } : { json: { count } },
  );
  const host = await localHost();
  await host.apply(
    plugin(`
attributes: { key: { type: password } }
steps:
  - rest: { url: "${api.url}/submit" }
    verify: { every: 1200ms, rest: { url: "${api.url}/poll" }, rules: [{ when: { $.count: 2 }, then: complete }] }
    output: { rest: { url: "${api.url}/log" } }`),
  );
  const output = await host.output((await host.run({ plugin: "sample", with: { key: "half-and-half" } })).id);
  expect(output.match(/^(start|key.*|end)$/gm)).toEqual(["start", "key=******", "end"]);
});

test("`with` sets only visible job attributes, and on a plug-in that pastes into commands only for an author", async () => {
  const host = await localHost();
  await host.apply(
    plugin(
      "connection: { url: {} }\nattributes: { open: {}, shut: { state: hidden }, number: { allow: numbers } }\nsteps: [{ command: 'echo {{open}}' }]",
    ),
    plugin("substitution: text\nattributes: { open: {} }\nsteps: [{ command: 'echo {{open}}' }]", "pasting"),
  );
  const refused = await host.call("POST", "/runs", {
    plugin: "sample",
    with: { url: "x", shut: "x", opne: "x", number: "x" },
  });
  expect(refused.json.problems.map(({ path }) => path).sort()).toEqual([
    "with.number",
    "with.opne",
    "with.shut",
    "with.url",
  ]);
  const [operator, author] = [await host.as("operator"), await host.as("author")];
  const { id } = await operator.run({ plugin: "sample", with: { open: '$(id) @now("yyyy") {{run.id}}' } });
  expect(await host.output(id)).toMatch(/^\$\(id\) @now\("yyyy"\) \{\{run.id\}\}$/m);
  const submit = async (who, values) =>
    (await who.call("POST", "/runs?wait=20s", { plugin: "pasting", with: values })).status;
  expect([
    await submit(operator, { open: "x" }),
    await submit(operator, {}),
    await submit(author, { open: "x" }),
  ]).toEqual([403, 201, 201]);
});

test("a variable that a connection reads is hidden from jobs, and a file that it reads can be replaced", async () => {
  const file = join(folder({ key: "first-key\n" }), "key");
  const api = await service(({ headers }) => ({ json: { done: headers.b === "second-key" } }));
  let host = await localHost("sqlite", {
    env: { PATH: process.env.PATH, VAULTED: "from-the-environment", PLAIN: "plain" },
  });
  await host.apply(
    plugin(`
connection: { a: {}, b: { type: password } }
steps:
  - rest: { url: "${api.url}" }
    verify: { every: 20ms, rest: { url: "${api.url}", headers: { a: "{{a}}", b: "{{b}}" } }, rules: [{ when: { $.done: true }, then: complete }] }`),
    `{ kind: connection, name: c, plugin: sample, values: { a: { env: VAULTED }, b: { file: "${file}" } } }`,
    commandJob("spy", "echo [$VAULTED][{{env.VAULTED}}][$PLAIN]"),
  );
  expect(await host.output((await host.run({ job: "spy" })).id)).toMatch(/^\[\]\[\]\[plain\]$/m);
  const { id } = await host.submit({ plugin: "sample", connection: "c" });
  await until(() =>
    api.requests.some(({ headers }) => headers.a === "from-the-environment" && headers.b === "first-key"),
  );
  rmSync(file);
  host = await host.again();
  await until(async () => /^Waiting for its connection: .*has no value/.test((await host.get(id)).reason));
  writeFileSync(file, "second-key");
  await host.act(id, "hold");
  await host.act(id, "release");
  expect((await host.ended(id)).status).toBe("ok");
});

test("an upload cannot read the data folder, but can read what the run has saved", async () => {
  const api = await service(() => ({ body: "saved" }));
  const host = await localHost();
  await host.apply(
    plugin(
      `attributes: { file: {} }\nsteps:\n  - { rest: { url: "${api.url}" }, rules: [{ save: { file: own.txt } }] }\n  - rest: { url: "${api.url}", method: PUT, file: "{{file}}" }`,
    ),
  );
  const upload = async (file) => (await host.run({ plugin: "sample", with: { file } })).reason;
  expect([await upload("own.txt"), await upload("../../jobwright.db")]).toEqual([
    expect.stringMatching(/succeeded/),
    expect.stringMatching(/may not read the host's data folder/),
  ]);
  expect(api.requests.filter(({ method }) => method === "PUT").map(({ body }) => body)).toEqual(["saved"]);
});

test.each([
  ["an interruption", "first-token"],
  ["the secret's replacement", "second-token"],
])("a parameter that quotes a secret stays masked after %s", async (_, later) => {
  const api = await service(({ method }, count) =>
    method === "POST"
      ? undefined
      : { json: { token: count === 1 ? "first-token" : later, link: "/get?t=first-token" } },
  );
  const keep = (more) =>
    `{ rest: { url: "${api.url}" }, rules: [{ keep: { token: { from: $.token, secret: true }${more} } }] }`;
  let host = await localHost();
  await host.apply(
    plugin(`steps: [${keep(", link: $.link")}, ${keep("")}, { rest: { url: "${api.url}", method: POST } }]`),
  );
  const { id } = await host.submit({ plugin: "sample" });
  await until(() => api.count("POST /"));
  host = await host.again();
  const run = await host.ended(id);
  expect([run.status, JSON.stringify(run).includes("first-token")]).toEqual(["interrupted", false]);
});

test("a later secret is also blotted where it lies across two pieces of output, and out of the checkpoint", async () => {
  const host = await localHost("sqlite", { limits: { output: 1024 } });
  const secret = "seq -s - 100 120";
  await host.apply(
    plugin(
      `steps:\n  - command: '${secret} | tee "$JOBWRIGHT_CHECKPOINT_FILE"'\n  - { command: ${secret}, rules: [{ keep: { key: { from: line, secret: true } } }] }`,
    ),
  );
  const { id, checkpoint } = await host.run({ plugin: "sample" });
  expect([checkpoint, await host.output(id)]).toEqual(["******", expect.not.stringMatching(/\d-\d/)]);
});
