import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { systemCause } from "../../calls/index.js";
import { isName } from "../../definitions/index.js";
import { fileProblem, isFolder, packageFolder } from "../../runner/index.js";

export function newPlugin(folder: string): void {
  const name = basename(resolve(folder));
  if (!isName(name)) throw fileProblem(folder, `"${name}" cannot be a plug-in's name`, "Use letters, digits, _ and -.");
  if (existsSync(folder) && (!isFolder(folder) || readdirSync(folder).some((entry) => !entry.startsWith(".")))) {
    throw fileProblem(folder, "this exists already, and is left as it is", "Choose another name.");
  }
  try {
    mkdirSync(folder, { recursive: true });
    const schemas = schemasFor(folder);
    writeFileSync(join(folder, "plugin.yaml"), pluginText(name, schemas));
    writeFileSync(join(folder, "plugin.test.yaml"), testText(schemas));
  } catch (error) {
    throw fileProblem(folder, `the plug-in cannot be written: ${systemCause(error)}`);
  }
  process.stdout.write(
    `Made ${join(folder, "plugin.yaml")} and its tests. Try them:\n\n  jobwright test ${folder} --watch\n`,
  );
}

/** A path that also works on a colleague's machine: to the project's own copy of the package, or else to a copy here. */
function schemasFor(folder: string): string {
  const shipped = join(packageFolder(), "schema");
  if (shipped.startsWith(join(resolve(), "node_modules", sep)) || packageFolder() === resolve()) {
    return relative(folder, shipped).replaceAll(sep, "/");
  }
  cpSync(shipped, join(folder, ".schema"), { recursive: true });
  return "./.schema";
}

function pluginText(name: string, schemas: string): string {
  return `# yaml-language-server: $schema=${schemas}/plugin.schema.json
format: 1
name: ${/^\p{L}/u.test(name) ? name : `"${name}"`}
description: Starts a task, and waits until it has ended.

# What a connection to the service holds.
connection:
  url: { label: Server URL, required: true }
  token: { label: API token, type: password, required: true }

# What each job fills in.
attributes:
  task: { label: Task, required: true }

presets:
  api:
    url: "{{url}}"
    auth: { type: bearer, token: "{{token}}" }

steps:
  - name: Run
    rest: { preset: api, method: POST, path: /tasks, json: { name: "{{task}}" } }
    rules:
      - keep: { id: $.id }
    verify:
      every: 10s
      timeout: 1h
      rest: { preset: api, path: "/tasks/{{id}}" }
      rules:
        - keep: { state: $.state }
        - when: { $.state: done }
          then: complete
        - when: { $.state: failed }
          then: fail
          message: The task {{task}} failed
    abort:
      rest: { preset: api, method: DELETE, path: "/tasks/{{id}}" }
`;
}

function testText(schemas: string): string {
  return `# yaml-language-server: $schema=${schemas}/test.schema.json
plugin: plugin.yaml

# Every test below starts from these.
connection: { url: "https://service.test", token: test-token }
with: { task: nightly }

tests:
  - name: waits until the task is done
    calls:
      - request: POST https://service.test/tasks
        headers: { authorization: Bearer test-token }
        json: { name: nightly }
        reply: { status: 201, json: { id: 7 } }
      - request: GET https://service.test/tasks/7
        reply: { json: { state: running } }
        times: 3
      - request: GET https://service.test/tasks/7
        reply: { json: { state: done } }
    expect:
      status: ok
      parameters: { id: 7 }
      elapsed: 30s

  - name: fails when the task fails
    calls:
      - request: POST https://service.test/tasks
        reply: { json: { id: 7 } }
      - request: GET https://service.test/tasks/7
        reply: { json: { state: failed } }
    expect:
      status: failed
      reason: { contains: The task nightly failed }

  - name: cancels the task on an abort
    abortAfter: 5s
    calls:
      - request: POST https://service.test/tasks
        reply: { json: { id: 7 } }
      - request: GET https://service.test/tasks/7
        reply: { json: { state: running } }
      - request: DELETE https://service.test/tasks/7
    expect:
      status: aborted
`;
}
