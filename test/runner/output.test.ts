import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { StoredOutput } from "../../runtime/runner/output/stored-output.js";
import { run } from "../support/plugin.js";
import { service } from "../support/service.js";

describe("what a command appends", () => {
  const SCRIPT = "printf 'INFO one\\nWARN two\\nINFO three'";
  const outputWith = async (append) =>
    (
      await run(
        `attributes: { level: { default: WARN } }\nsteps:\n  - name: A\n    command: ${SCRIPT}\n    append: ${append}`,
      )
    ).output;

  test.each([
    ["true", `$ ${SCRIPT}\nINFO one\nWARN two\nINFO three\n`],
    ["false", ""],
    ["{ request: false }", "INFO one\nWARN two\nINFO three\n"],
    ["{ response: false }", `$ ${SCRIPT}\n`],
    ['{ request: false, response: { startsWith: "{{level}}" } }', "WARN two\n"],
    ["{ request: false, response: { contains: t } }", "WARN two\nINFO three\n"],
    ["{ request: false, response: { endsWith: e } }", "INFO one\nINFO three\n"],
    ["{ request: false, response: { matches: ' \\w{3}$' } }", "INFO one\nWARN two\n"],
    ["{ request: false, response: { notContains: INFO } }", "WARN two\n"],
  ])("append: %s", async (append, expected) => {
    expect(await outputWith(append)).toBe(`== A\n${expected}`);
  });

  test("standard error and the exit code show, but rules read standard output alone", async () => {
    const job = await run(
      "steps: [{ name: A, command: 'echo oops >&2; exit 4', append: { request: false }, rules: [{ keep: { said: body } }] }]",
    );
    expect([job.output, job.parameters.said]).toEqual(["== A\noops\n< exit code 4\n", ""]);
  });

  test("a filter hides lines from the output, not from rules", async () => {
    const job = await run(
      "steps: [{ command: echo 42, append: false, rules: [{ keep: { n: line }, print: 'Got {{n}}' }] }]",
    );
    expect(job.output).toBe("== Step 1\nGot 42\n");
  });
});

describe("what a request appends", () => {
  const outputOf = async (reply, more = "") => {
    const api = await service(() => reply);
    const job = await run(`steps: [{ name: A, rest: { url: "${api.url}", method: POST, json: { n: 1 } }, ${more} }]`);
    return job.output.replace(api.url, "URL").replace("== A\n", "");
  };

  test.each([
    [{ status: 201, json: { id: 7 } }, "", '> POST URL/\n{"n":1}\n< 201\n{"id":7}\n'],
    [{ json: {} }, "append: { response: false }", '> POST URL/\n{"n":1}\n'],
    [{ status: 204 }, "append: { request: false }", "< 204\n"],
    [{ body: "a\nb\n" }, "append: { request: false, response: b }", "< 200\nb\n"],
    [{ body: Buffer.alloc(2048) }, "append: { request: false }", "< 200 (2 kB)\n"],
    [{ body: "x".repeat(100_000) }, "append: { request: false }", `< 200\n${"x".repeat(100_000)}\n`],
    [{ body: "x".repeat(102_400) }, "append: { request: false }, rules: [{ save: big.txt }]", "< 200 (100 kB)\n"],
  ])("case %#", async (reply, more, expected) => {
    expect(await outputOf(reply, more)).toBe(expected);
  });

  test("an output sub-step shows its log alone, in whole lines", async () => {
    const api = await service(({ url }, n) => ({
      body: url === "/log" ? "one\ntwo".slice(0, n === 1 ? 5 : 7) : `${n}`,
    }));
    const job = await run(`
steps:
  - name: A
    command: "true"
    append: false
    verify: { every: 1ms, rest: { url: "${api.url}" }, append: { request: false }, rules: [{ when: { body: 2 }, then: complete }] }
    output: { preRequest: { rest: { url: "${api.url}/login" } }, rest: { url: "${api.url}/log" } }`);
    expect(job.output).toBe("== A\n< 200\n1\none\n< 200\n2\ntwo\n");
  });
});

describe("secrets", () => {
  const TOKEN = "connection: { token: { type: password } }";

  test("one that a command prints in two writes is masked as it streams", async () => {
    let streamed = "";
    const script = `printf 'key: hunter'; sleep 0.1; printf '2-token!'`;
    await run(`${TOKEN}\nsteps: [{ append: { request: false }, command: "${script}" }]`, {
      connection: { token: "hunter2-token" },
      onOutput: (text) => (streamed += text),
    });
    expect(streamed).toBe("== Step 1\nkey: ******!\n");
  });

  test("one that a command reveals is masked in that very output, on both streams", async () => {
    let streamed = "";
    const job = await run(
      `
steps:
  - command: k=sess-$((6*7))-abc; echo "using $k" >&2; echo "key=$k"
    rules: [{ keep: { key: { from: line, after: "key=", secret: true }, whole: body } }]`,
      { onOutput: (text) => (streamed += text) },
    );
    expect(streamed).toContain("key=******\nusing ******\n");
    expect(job.parameters).toEqual({ key: "******", whole: "key=******\n" });
  });

  test("a reply whose secret could not be found is not shown", async () => {
    const api = await service(() => ({ body: '{"key": "sess-4711", ' }));
    const job = await run(
      `steps: [{ rest: { url: "${api.url}" }, rules: [{ keep: { key: { from: $.key, secret: true } } }] }]`,
    );
    expect(job.output).toContain("< 200 (not shown, because it may hold a secret)");
    expect(JSON.stringify(job)).not.toContain("sess-4711");
  });

  test("nor is the output of a failed command in which it could not be found", async () => {
    const script = `echo '{"key": "sess-'$((6*7))'"}'; echo warning; exit 1`;
    const job = await run(
      `steps:\n  - command: |\n      ${script}\n    rules: [{ keep: { key: { from: $.key, secret: true } } }]`,
    );
    expect([job.status, job.output.includes("sess-42")]).toEqual(["failed", false]);
  });

  test("one inside base64 is masked wherever its line breaks", async () => {
    const token = "hunter2-Secret-value";
    const script = "for n in $(seq 30 60); do printf %0${n}d%s 0 {{token}} | base64; echo; done";
    const job = await run(`${TOKEN}\nsteps: [{ append: { request: false }, command: '${script}' }]`, {
      connection: { token },
    });
    const blocks = job.output.replace("== Step 1\n", "").trim().split("\n\n");
    // Each block is zeros, a mask, and the few characters that a secret's edges share with their neighbours.
    expect(
      blocks.map((block) => block.replace(/MDAw|\s/g, "").replace(/\*+/, "").length).filter((left) => left > 8),
    ).toEqual([]);
    expect(blocks).toHaveLength(31);
  });

  test("a command that times out still has its secret masked", async () => {
    const job = await run(`
steps:
  - command: { script: "echo sess-$((6*7))-abc; sleep 30", timeout: 1s }
    rules: [{ keep: { key: { from: line, secret: true } } }]`);
    expect([job.status, job.output]).toEqual(["failed", expect.stringMatching(/\n\*{6}\n$/)]);
  });

  test("a value that becomes a secret later is masked in the whole result", async () => {
    const job = await run(`
steps:
  - { command: echo sess-$((6*7))-abc }
  - { command: echo sess-$((6*7))-abc, rules: [{ keep: { key: { from: line, secret: true } } }] }`);
    expect(job.output).not.toContain("sess-42");
  });

  test("a reason that is cut short does not show the start of one", async () => {
    const job = await run(
      `${TOKEN}\nsteps: [{ command: 'printf "%0190d%s" 0 {{token}}', rules: [{ when: { body: { exists: true } }, then: fail }] }]`,
      { connection: { token: "hunter2-a-rather-long-token" } },
    );
    expect(job.reason).toMatch(/0\*{6}"$/);
  });

  test("one whose every byte is percent-encoded is masked", async () => {
    const job = await run(`${TOKEN}\nsteps: [{ command: "echo %6b%65%79%31 %6B%65%79%31" }]`, {
      connection: { token: "key1" },
    });
    expect(job.output).toMatch(/\n\*{6} \*{6}\n$/);
  });

  test("a password in a URL is masked", async () => {
    const api = await service(() => ({}));
    const job = await run(`steps: [{ rest: { url: "${api.url.replace("//", "//svc:p%40ss-word@")}" } }]`);
    expect(job.output).toContain("> GET http://svc:******@127.0.0.1");
  });
});

describe("the output limit", () => {
  test("keeps the head and the tail, and line rules still see every line", async () => {
    const job = await run(
      "steps: [{ command: seq 300000, rules: [{ when: { line: 150000 }, keep: { middle: line } }] }]",
      {
        limits: { output: 4096, response: 4096 },
      },
    );
    expect([job.status, job.parameters.middle]).toEqual(["ok", "150000"]);
    expect(job.output).toMatch(
      /^== Step 1\n\$ seq 300000\n1\n2\n.*\n\[1\.9 MB left out here: the output limit is 4 kB\]\n.*299999\n300000\n$/s,
    );
    expect(job.output.length).toBeLessThan(4200);
  });

  test("whatever the sizes of the writes", () => {
    fc.assert(
      fc.property(
        fc.array(fc.stringMatching(/^[a-z]{0,30}$/), { maxLength: 20 }),
        fc.integer({ min: 1, max: 60 }),
        (writes, half) => {
          const stored = new StoredOutput(2 * half);
          for (const text of writes) stored.write(text);
          const whole = writes.join("");
          const parts = [...stored.read()].join("").split(/\n\[.*\]\n/);
          expect(parts).toEqual(whole.length <= 2 * half ? [whole] : [whole.slice(0, half), whole.slice(-half)]);
        },
      ),
    );
  });

  test("a body past the response limit fails the step only if a rule reads it whole", async () => {
    const job = await run(
      "steps: [{ name: A, command: seq 5000 }, { name: B, command: seq 5000, rules: [{ keep: { all: body } }] }]",
      {
        limits: { response: 1024 },
      },
    );
    expect(job.reason).toBe('Step "B" failed: rule 1: the reply is larger than the response limit of 1 kB');
  });
});
