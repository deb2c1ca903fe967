import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { readXml } from "../../runtime/rules/index.js";
import { PROJECT, jobwright, start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { pluginText } from "../support/plugin.js";

const PLUGIN = pluginText(`
steps:
  - name: Work
    command: work
    rules:
      - { when: { exit: 4 }, then: proceed }
      - { when: { exit: 5 }, then: proceed }
    abort: { command: stop }`);
const TESTS = `tests:
  - { name: forgives a 4, calls: [{ command: work, reply: { exit: 4 } }] }
  - { name: "forgives <6> & \\e", calls: [{ command: work, reply: { exit: 6 } }] }
`;
const project = (more) => ({
  cwd: folder({ "a/plugin.yaml": PLUGIN, "a/tests/x.test.yaml": `plugin: ../plugin.yaml\n${TESTS}`, ...more }),
});

describe("test", () => {
  test("finds tests below the current folder, names each, and exits with 1 if one fails", async () => {
    const { code, stdout } = await jobwright(["test"], project());
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(
        /^a\/tests\/x.test.yaml\n {2}✓ forgives a 4\n {2}✗ forgives <6>.*\n1 passed, 1 failed in /s,
      ),
    ]);
  });

  test.each([["a"], ["a/plugin.yaml"], ["a/tests/x.test.yaml", "a"]])(
    "%s with --name runs just that test",
    async (...paths) => {
      const { code, stdout } = await jobwright(["test", ...paths, "--name", "A 4"], project());
      expect([code, stdout]).toEqual([0, expect.stringContaining("1 passed, 0 failed")]);
    },
  );

  test("a file whose encoding is in doubt gets a warning", async () => {
    const mixed = Buffer.concat([Buffer.from(`# Zoë\n${TESTS}# `), Buffer.from([0xe9])]);
    const { stderr } = await jobwright(["test", "a/y.test.yaml"], project({ "a/y.test.yaml": mixed }));
    expect(stderr).toMatch(/^a\/y.test.yaml:1:5: warning: /);
  });

  test("--coverage lists what no test reached", async () => {
    expect((await jobwright(["test", "--coverage"], project())).stdout)
      .toContain(`a/plugin.yaml: 1 of 2 steps and 1 of 2 rules reached
  a/plugin.yaml:8:9: no test reaches rule 2 of step "Work"
  a/plugin.yaml:9:14: no test reaches abort of step "Work"
`);
  });

  test("--junit writes a report, whatever the names hold", async () => {
    const options = project();
    await jobwright(["test", "--junit", "out/report.xml"], options);
    const report = readXml(readFileSync(join(options.cwd, "out/report.xml"), "utf8"));
    const read = (path) => report.select([path]).map(({ text }) => text);
    expect([read("/testsuites/@tests"), read("/testsuites/testsuite/@failures")]).toEqual([["2"], ["1"]]);
    expect(read("//testcase[failure]/@name")).toEqual(["forgives <6> & \uFFFD"]);
    expect(read("//failure")[0]).toMatch(/≠ status +ok +failed/);
  });

  test.each([
    [["--name", "nothing"], {}, 'no test has "nothing" in its name'],
    [["--junit", "a/tests/x.test.yaml"], {}, "the JUnit report cannot go here"],
    [["b"], { "b/notes.txt": "" }, "b: error: there are no tests for this"],
    [["c.test.yaml"], {}, "c.test.yaml: error: the file cannot be read"],
    [[], { "a/y.test.yaml": "tests: [{ nme: x }]" }, 'a/y.test.yaml:1:11: error: "nme" is not a key'],
  ])("%j is bad input, and no test runs", async (args, files, message) => {
    expect(await jobwright(["test", ...args], project(files))).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("--watch runs again on each change, also after a broken file", async () => {
    const options = project();
    const { seen } = start(["test", "--watch", "a/tests"], options);
    const after = async (text, expected) => {
      seen.stdout = "";
      if (text) writeFileSync(join(options.cwd, "a/plugin.yaml"), text);
      await vi.waitFor(() => expect(seen.stdout).toMatch(new RegExp(`${expected}.*Watching`, "s")), 20_000);
    };
    await after(undefined, "1 passed, 1 failed");
    await after(PLUGIN.replace("rules", "rulez"), '"rulez" is not a key');
    await after(PLUGIN.replace("exit: 5", "exit: 6"), "2 passed, 0 failed");
  });

  test("the shipped plug-ins pass, with every step and rule reached", async () => {
    const { code, stdout } = await jobwright(["test", "plugins", "--coverage"], { cwd: PROJECT });
    expect([code, stdout.includes("rules reached"), stdout.includes("no test reaches")]).toEqual([0, true, false]);
  });
});

describe("new", () => {
  test("makes a plug-in whose tests pass and reach all of it, and whose schemas an editor finds", async () => {
    const cwd = folder();
    expect((await jobwright(["new", "jobs/my-task"], { cwd })).code).toBe(0);
    expect((await jobwright(["validate", "."], { cwd })).stdout).toBe("2 files checked: no problems.\n");
    expect((await jobwright(["test", "--coverage"], { cwd })).stdout).toMatch(
      /3 of 3 steps and 4 of 4 rules reached\n\n3 passed, 0 failed/,
    );
    for (const file of ["plugin.yaml", "plugin.test.yaml"]) {
      const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(
        readFileSync(join(cwd, "jobs/my-task", file), "utf8"),
      );
      expect(existsSync(join(cwd, "jobs/my-task", schema))).toBe(true);
    }
  });

  test.each([
    ["a", "exists already"],
    ["my: task", "cannot be a plug-in's name"],
  ])("refuses %s", async (name, message) => {
    const options = project();
    expect(await jobwright(["new", name], options)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(join(options.cwd, "a/plugin.yaml"), "utf8")).toBe(PLUGIN);
  });
});

describe("run --record", () => {
  test("runs of the example replay with its service stopped", async () => {
    const service = start(["sample-service", "--port", "0"]);
    const url = await vi.waitUntil(() => /http:\S+\d/.exec(service.seen.stdout)?.[0], 20_000);
    const cwd = folder();
    const flags = ["--set", `url=${url}`, "--set", "token=sample-token", "--record", "tests/e.test.yaml"];
    expect((await jobwright(["run", "example", "--json", ...flags], { cwd })).code).toBe(0);
    expect((await jobwright(["run", "example", "--set", "report=none", ...flags], { cwd })).code).toBe(1);
    expect((await jobwright(["load", "example", "report", ...flags], { cwd })).code).toBe(0);
    service.child.kill();
    await service.done;

    expect((await jobwright(["test"], { cwd })).stdout).toContain("3 passed, 0 failed");
    const text = readFileSync(join(cwd, "tests/e.test.yaml"), "utf8");
    expect([text.startsWith("plugin: example\n"), text.includes("sample-token")]).toEqual([true, false]);
  });

  test("a file with other content is left alone, and nothing runs", async () => {
    const cwd = folder({ "plugin.yaml": pluginText("steps: [{ command: touch ran }]") });
    const { code, stderr } = await jobwright(["run", ".", "--record", "plugin.yaml"], { cwd });
    expect([code, stderr, existsSync(join(cwd, "ran"))]).toEqual([
      2,
      expect.stringContaining("is not a valid test file"),
      false,
    ]);
  });
});
