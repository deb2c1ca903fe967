import { expect, it } from "vitest";
import { readDocuments } from "../../runtime/definitions/index.js";
import { commandPlugin } from "../../runtime/documents/index.js";
import { INITIAL_STATE, advance } from "../../runtime/pipeline/index.js";
import { prepareJob } from "../../runtime/runner/index.js";

const variables = { flags: "-a -b", day: '@now("yyyyMMdd")', suffix: "no", braces: "{{run.id}}" };

function callOf(command) {
  const { source, documents } = readDocuments(JSON.stringify({ command }), { file: "job" });
  const job = prepareJob(commandPlugin(documents[0], "job"), [], {
    env: {},
    variables,
    now: new Date("2027-03-04T12:00Z"),
    zone: "UTC",
  });
  expect(source.problems).toEqual([]);
  return advance(job, INITIAL_STATE, { kind: "resume", at: 0 }).next.call;
}

it("puts in as written what the author's expressions give", () => {
  const call = callOf({
    script: 'ls ${flags} %%day @now("yyyy") ${braces}',
    cwd: "in/${day}",
    env: { DAY: "%%ODATE" },
  });
  expect(call).toMatchObject({
    script: "ls -a -b 20270304 2027 {{run.id}}",
    cwd: "in/20270304",
    env: { DAY: "270304" },
  });
});

it("keeps the value of a template as text", () => {
  const { script, env } = callOf("ls {{var.flags}}");
  expect([script.includes("-a"), Object.values(env)]).toEqual([false, ["-a -b"]]);
});

it("leaves the shell's own syntax alone", () => {
  const script =
    'echo ${HOME} ${f%%.*} ${f%%suffix} ${f%%#x} ${a[1]%%DATE} "$@" "${a[@]}" $((5%2)) ${x:-y} me@host; date +%%';
  expect(callOf(script).script).toBe(script);
});
