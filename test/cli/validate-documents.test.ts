import { expect, it } from "vitest";
import { EXPORTER, SECRET, connection, exportJob, job } from "../support/catalog.js";
import { jobwright } from "../support/cli.js";
import { folder } from "../support/folder.js";

it("checks a folder's documents against one another, and passes over other files", async () => {
  const cwd = folder({
    "exporter/plugin.yaml": EXPORTER,
    "exporter/local.yaml": "kind: connection\nvalues: { url: u }\n",
    "prod.yaml": connection(`url: u, tokn: ${SECRET}`),
    "jobs/all.yml": [exportJob("layout: xls"), job("far", "plugin: elsewhere")].join("---\n"),
    "deploy.yaml": "apiVersion: batch/v1\nkind: Job\nmetadata: { name: x }\n",
    "package.json": '{ "name": "x" }',
  });
  const { code, stdout } = await jobwright(["validate", "."], { cwd });
  expect(stdout.split("\n").filter((line) => /^\S/.test(line))).toEqual([
    'jobs/all.yml:5:17: error: "xls" is not an option of "layout"',
    'jobs/all.yml:9:9: warning: there is no plug-in "elsewhere" among these files, so the host must have it',
    'prod.yaml:4:19: error: "tokn" is not an attribute of exporter',
    "3 files checked: 2 errors, 1 warning.",
  ]);
  expect([code, stdout.includes(SECRET)]).toEqual([2, false]);
  expect((await jobwright(["validate", "jobs"], { cwd })).code).toBe(0);
});

it("checks a file that holds a plug-in with its connection and job", async () => {
  const cwd = folder({ "plugin.yaml": [exportJob(), connection(), EXPORTER].join("---\n") });
  expect(await jobwright(["validate", "plugin.yaml"], { cwd })).toMatchObject({
    code: 0,
    stdout: "1 file checked: no problems.\n",
  });
});
