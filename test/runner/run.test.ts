import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../support/folder.js";
import { run } from "../support/plugin.js";
import { service } from "../support/service.js";

describe("beside a long command", () => {
  test("capture and output run until it ends", async () => {
    const job = await run(`
steps:
  - command: echo half > progress; until [ -e seen ]; do sleep 0.02; done; echo full >> progress
    capture: { every: 10ms, command: cat progress && touch seen, rules: [{ keep: { first: line } }], append: false }
    output: { every: 10ms, command: "sed 's/^/log: /' progress", append: { stderr: false } }`);
    expect([job.status, job.parameters.first]).toEqual(["ok", "half"]);
    expect(job.output.match(/^log: .*/gm)).toEqual(["log: half", "log: full"]);
  });
});

describe("a capture that hangs", () => {
  test("does not hold a step whose command has ended", async () => {
    const job = await run(`
steps:
  - command: until [ -e seen ]; do sleep 0.02; done
    capture: { every: 10ms, command: touch seen; sleep 600 }`);
    expect([job.status, job.output]).toEqual(["ok", expect.stringContaining("The capture call failed")]);
  });
});

test("a POST that was carried out is not sent again when the page that it leads to is busy", async () => {
  const api = await service(({ method }) =>
    method === "POST" ? { status: 303, headers: { location: "/receipt" } } : { status: 503 },
  );
  const job = await run(`steps: [{ rest: { url: "${api.url}", method: POST, retry: { max: 2, every: 1ms } } }]`);
  expect([job.status, api.count("POST /")]).toEqual(["failed", 1]);
});

test("a command that timed out has no exit code for rules", async () => {
  const job = await run(
    "steps: [{ command: { script: echo a; sleep 60, timeout: 1s }, rules: [{ keep: { code: exit, said: line } }] }]",
  );
  expect(job.parameters).toEqual({ said: "a" });
});

test("a body equals a text that lacks only its last line end", async () => {
  const rules = "[{ when: { body: done }, keep: { same: body } }, { when: { body: { notEquals: done } }, then: fail }]";
  expect(await run(`steps: [{ command: echo done, rules: ${rules} }]`)).toMatchObject({
    status: "ok",
    parameters: { same: "done\n" },
  });
});

describe("abort", () => {
  const abortOn = (...texts) => {
    const controller = new AbortController();
    let output = "";
    const onOutput = (part) => {
      output += part;
      if (texts.every((text) => output.includes(text))) controller.abort();
    };
    return { signal: controller.signal, onOutput };
  };

  test("ends a command, and the sub-step gets what it had printed", async () => {
    const job = await run(
      `
steps:
  - name: Work
    command: echo ticket $((6*7)); sleep 60; touch finished
    rules: [{ keep: { ticket: { from: line, lastWords: 1 } } }]
    capture: { every: 10ms, command: sleep 60 }
    abort: { command: "touch cancelled-{{ticket}}" }
post: { command: touch tidied }`,
      abortOn("ticket 42", "$ sleep 60"),
    );
    expect([job.status, readdirSync(job.cwd).sort()]).toEqual(["aborted", ["cancelled-42", "tidied"]]);
  });

  test("lets a submission answer, so that its work can be cancelled", async () => {
    const controller = new AbortController();
    const api = await service(({ method }) => {
      controller.abort();
      return method === "POST" ? { json: { id: 7 } } : {};
    });
    const job = await run(
      `
steps:
  - rest: { url: "${api.url}", method: POST }
    rules: [{ keep: { id: $.id } }]
    abort: { rest: { url: "${api.url}", method: DELETE, path: "/{{id}}" } }`,
      { signal: controller.signal },
    );
    expect([job.status, api.requests.map(({ line }) => line)]).toEqual(["aborted", ["POST /", "DELETE /7"]]);
  });

  test("ends a request that hangs", async () => {
    const controller = new AbortController();
    const api = await service(() => controller.abort());
    expect((await run(`steps: [{ rest: { url: "${api.url}" } }]`, { signal: controller.signal })).status).toBe(
      "aborted",
    );
  });

  test("ends a wait of any length", async () => {
    const controller = new AbortController();
    const job = await run("steps: [{ command: 'true', verify: { every: 90d, command: 'true' } }]", {
      signal: controller.signal,
      onEvent: ({ type }) => type === "waiting" && setImmediate(() => controller.abort()),
    });
    expect([job.status, job.output.match(/\$ true/g).length]).toEqual(["aborted", 2]);
  });

  test("before the start, runs nothing but post", async () => {
    const job = await run("steps: [{ command: touch a, abort: { command: touch b } }]\npost: { command: touch c }", {
      signal: AbortSignal.abort(),
    });
    expect([job.status, readdirSync(job.cwd)]).toEqual(["aborted", ["c"]]);
  });
});

describe("save", () => {
  test("writes the reply's bytes at any size, and later steps find the file", async () => {
    const bytes = Buffer.from(Array.from({ length: 3_000_000 }, (_, index) => index % 251));
    const api = await service(() => ({ body: bytes }));
    const job = await run(
      `
steps:
  - { rest: { url: "${api.url}" }, rules: [{ save: { file: out/data.bin, stamp: true, keep: file } }] }
  - { command: "test -s {{file}}" }`,
      { limits: { response: 1024 } },
    );
    expect(job.status).toBe("ok");
    expect(job.parameters.file).toMatch(/\/out\/data-\d{8}-\d{6}\.bin$/);
    expect(readFileSync(job.parameters.file).equals(bytes)).toBe(true);
  });

  test("a file that cannot be written fails the step, and all is kept but its path", async () => {
    const job = await run(
      "steps: [{ name: A, command: mkdir taken; echo 7, rules: [{ save: { file: taken, keep: file } }, { keep: { id: line } }] }]",
    );
    expect(job.reason).toMatch(
      /^Step "A" failed: the reply could not be saved as .*taken: illegal operation on a directory$/,
    );
    expect([job.parameters, readdirSync(job.cwd)]).toEqual([{ id: "7" }, ["taken"]]);
  });

  test("a link cannot lead out of the run's folder", async () => {
    const root = folder();
    mkdirSync(join(root, "run"));
    symlinkSync(root, join(root, "run/up"));
    const job = await run("steps: [{ command: echo x, rules: [{ save: up/new/file }] }]", { cwd: join(root, "run") });
    expect([job.reason, existsSync(join(root, "new"))]).toEqual([expect.stringContaining("a link leads out"), false]);
  });
});

test("`unreadable: miss` passes over a reply that is not JSON, but not one past the limit", async () => {
  const step = (name, command) =>
    `{ name: ${name}, command: ${command}, unreadable: miss, rules: [{ keep: { a: $.a } }] }`;
  const job = await run(`steps: [${step("Text", "echo Accepted")}, ${step("Large", "seq 5000")}]`, {
    limits: { response: 1024 },
  });
  expect([job.steps, job.parameters]).toEqual([{ Text: "ok", Large: "failed" }, {}]);
});

describe("a bad reply fails the step with its cause", () => {
  const cutOff = ({ response }) => {
    response.writeHead(200, { "content-length": 100 }).write("{", () => response.destroy());
  };
  test.each([
    ["broken JSON", () => ({ body: '{"a": ' }), "$.a", /rule 1: the reply is not JSON/],
    ["broken XML", () => ({ body: "<a><b></a>" }), "//b", /rule 1: the reply is not XML/],
    ["too large", () => ({ body: "1".repeat(5000) }), "$.a", /larger than the response limit of 4 kB/],
    ["too slow", ({ response }) => void response.write("{"), "$.a", /timed out after 1s|within 1s/],
    ["cut off", cutOff, "$.a", /cut off|closed/],
    [
      "an error page",
      () => ({ status: 502, body: "<html>" }),
      "$.a",
      /failed: the server answered with HTTP status 502$/,
    ],
  ])("%s", async (_, answer, path, cause) => {
    const api = await service(answer);
    const job = await run(`steps: [{ rest: { url: "${api.url}", timeout: 1s }, rules: [{ keep: { a: ${path} } }] }]`, {
      limits: { response: 4096 },
    });
    expect([job.status, job.reason]).toEqual(["failed", expect.stringMatching(cause)]);
  });
});
