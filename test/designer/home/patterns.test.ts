import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkText } from "../../../designer/draft/check.js";
import { nameFor, renamed } from "../../../designer/home/naming.js";
import { patternText } from "../../../designer/home/pattern-text.js";
import { PATTERNS } from "../../../designer/home/patterns.js";
import { YamlText } from "../../../designer/text/index.js";
import { SAMPLE_TOKEN, startSampleService } from "../../../runtime/cli/support/sample-service.js";
import { testPlugin } from "../../../runtime/testing.js";
import { start } from "../../support/cli.js";
import { folder } from "../../support/folder.js";

function fileOf(id, change = (text) => text) {
  const file = join(folder(), "plugin.yaml");
  writeFileSync(file, change(patternText(id)));
  return file;
}

test.each(PATTERNS)("$label compiles under a name of the user's, with its comments", ({ id }) => {
  const text = renamed(patternText(id), "sales/007", 'A "title": #1');
  expect(YamlText.of(text).data).toMatchObject({ name: "sales/007", title: 'A "title": #1' });
  expect(text.match(/^ *# .*/gm)).toEqual(patternText(id).match(/^ *# .*/gm));
  // All that a blank one lacks is its first step.
  expect(checkText(text).map(({ at }) => at)).toEqual(id === "blank" ? [["steps"]] : []);
});

test("three patterns run as they are", async () => {
  const { url, close } = await startSampleService(0);
  onTestFinished(close);
  const connection = ["--set", `url=${url}`, "--set", `token=${SAMPLE_TOKEN}`];
  const run = async (file, ...more) => JSON.parse((await start(["run", file, "--json", ...more]).done).stdout);
  const results = await Promise.all([
    run(
      fileOf("submit-and-poll", (text) => text.replace("every: 2s", "every: 200ms")),
      ...connection,
    ),
    run(fileOf("rest-request"), ...connection),
    run(fileOf("command")),
  ]);
  expect(results).toMatchObject([
    { status: "ok", parameters: { id: "1", state: "done" } },
    { status: "ok" },
    { status: "ok", parameters: { result: "42" } },
  ]);
});

test("the session is closed after a failure, but not if there is none", async () => {
  const given = { connection: { url: "https://a.test", user: "ann", password: "a password" }, with: { task: "t" } };
  const failed = await testPlugin(fileOf("log-in"), {
    ...given,
    calls: [
      { request: "POST https://a.test/login", reply: { json: { token: "a session" } } },
      { request: "POST https://a.test/tasks/t/run", reply: { status: 500 } },
      { request: "POST https://a.test/logout", headers: { authorization: "Bearer a session" } },
    ],
  });
  expect(failed.status).toBe("failed");
  const refused = await testPlugin(fileOf("log-in"), {
    ...given,
    calls: [{ request: "POST https://a.test/login", reply: { status: 401 } }],
  });
  expect(refused.steps.at(-1)).toMatchObject({ name: "post", status: "skipped" });
});

test("a name follows a title in any script", () => {
  expect(["Acme export (v2)", " Überweisung / 給与 ", "../"].map(nameFor)).toEqual([
    "acme-export-v2",
    "überweisung-給与",
    "",
  ]);
});
