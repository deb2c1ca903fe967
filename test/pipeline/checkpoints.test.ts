import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../support/folder.js";
import { problemsOf } from "../support/plugin.js";
import { simulate } from "../support/simulate.js";

function plugin(script, shell = "sh") {
  const lines = script.split("\n").map((line) => `        ${line}`);
  return `attributes: { x: }
steps:
  - command:
      shell: ${shell}
      checkpoints: true
      script: |
${lines.join("\n")}`;
}

function compile(script, shell, x = "") {
  let made;
  simulate(plugin(script, shell), (_line, _count, call) => void (made = call), { with: { x } });
  return made;
}

describe.each(["sh", "bash"])("in %s", (shell) => {
  function run(script, { from, x, file = join(folder(), "checkpoint") } = {}) {
    const call = compile(script, shell, x);
    const env = { PATH: process.env.PATH, ...call.env, JOBWRIGHT_CHECKPOINT: from };
    if (file) env.JOBWRIGHT_CHECKPOINT_FILE = file;
    const options = { env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] };
    const { status, stdout, stderr } = spawnSync(shell, ["-c", call.script], options);
    const checkpoint = file && existsSync(file) ? readFileSync(file, "utf8").trim() : undefined;
    return { status, stdout, stderr, checkpoint, display: call.display };
  }
  const SECTIONS = `set -euC; echo start {{x}}
# checkpoint: load
echo load
  #Checkpoint:empty
# checkpoint: pay
cat "\${JOBWRIGHT_CHECKPOINT_FILE-/dev/null}"; [ {{x}} != broken ]
# checkpoint: done
echo end`;

  test("each label sets its checkpoint, and the script is shown as written", () => {
    const display = `${SECTIONS.replaceAll("{{x}}", "a")}\n`;
    const stdout = "start a\nload\npay\nend\n";
    expect(run(SECTIONS, { x: "a" })).toEqual({ status: 0, stdout, stderr: "", checkpoint: "done", display });
    expect(run(SECTIONS, { x: "broken" })).toMatchObject({ status: 1, checkpoint: "pay" });
  });

  test.each([
    ["load", "load\npay\nend\n"],
    ["empty", "pay\nend\n"],
    ["pay", "pay\nend\n"],
    ["done", "end\n"],
  ])("a restart from %s runs the opening, and then from that label on", (from, rest) => {
    expect(run(SECTIONS, { from, x: "a" })).toMatchObject({ status: 0, stdout: `start a\n${rest}` });
  });

  test.each(["gone", "*", "$(echo load)"])("the unknown checkpoint %s fails", (from) => {
    const stderr = `jobwright: the checkpoint "${from}" is not a label of this script: load, empty, pay, done\n`;
    expect(run(SECTIONS, { from, x: "a" })).toMatchObject({ status: 1, stdout: "start a\n", stderr });
  });

  test("with no file it simply runs, with the null device it can resume, and a failed write stops it", () => {
    const whole = { status: 0, stdout: "start a\nload\nend\n" };
    expect(run(SECTIONS, { file: "", from: "done", x: "a" })).toMatchObject(whole);
    expect(run(SECTIONS, { file: devNull, from: "pay", x: "a" })).toMatchObject({ stdout: "start a\nend\n" });
    const failed = run(SECTIONS, { file: join(folder(), "gone/file"), x: "a" });
    expect(failed).toMatchObject({
      status: 1,
      stdout: "start a\n",
      stderr: expect.stringMatching(/load could not be set\n$/),
    });
  });

  test("the status, the arguments and the line numbers are the author's", () => {
    const script = `set -e -- p q; (exit 3) && :
# checkpoint: a
echo $? $*; (exit 4) && :
# checkpoint: b
echo $?; set +e
no-such-program
# checkpoint: c
no-such-program; (exit 5)
# checkpoint: d`;
    const { status, stdout, stderr } = run(script);
    expect([status, stdout, stderr.match(/\d+(?=: no-such)/g)]).toEqual([5, "3 p q\n4\n", ["6", "8"]]);
  });

  test("a label in a here-document, in quotes, after a command or in a value is text", () => {
    const script = `f() { if true; then for i in 1; do case $i in 1) (:) ;; esac; done; fi; }
# checkpoint: a
cat <<END; echo '
# checkpoint: quoted'
# checkpoint: document
END
echo {{x}} # checkpoint: trailing
{{x|raw}}`;
    const stdout = "# checkpoint: document\n\n# checkpoint: quoted\n\n# checkpoint: value\n";
    expect(run(script, { x: "\n# checkpoint: value" })).toMatchObject({ status: 0, stdout, checkpoint: "a" });
  });
});

test("in cmd, a line after each label sets it", () => {
  const set = '@if defined JOBWRIGHT_CHECKPOINT_FILE >"%JOBWRIGHT_CHECKPOINT_FILE%" echo(';
  const { script } = compile(":: note\n:load the data\nrem :not\necho :not\n  :step2", "cmd");
  expect(script).toBe(`:: note\n:load the data\n${set}load\nrem :not\necho :not\n  :step2\n${set}step2\n`);
});

test.each([
  "if true; then\nLABEL\n:; fi",
  "while false; do :\nLABEL\ndone",
  "for i in 1\nLABEL\ndo :; done",
  "case a in\nLABEL\nesac",
  "case a in a)\nLABEL\n;; esac",
  "{ :\nLABEL\n}",
  "( :\nLABEL\n)",
  "x=$(\nLABEL\n)",
  "x=(\nLABEL\n)",
  "f()\nLABEL\n{ :; }",
  "function f {\nLABEL\n:; }",
  "true &&\nLABEL\ntrue",
  "true |\nLABEL\ntrue",
  "echo \\\nLABEL",
])("a label cannot be inside %j, but can follow it", async (script) => {
  expect(await problemsOf(plugin(`${script.replace("LABEL", "# checkpoint: in")}\n# checkpoint: out`, "bash"))).toEqual(
    [expect.stringMatching(/^10:9 error: the label "in" is inside another command/)],
  );
});

test.each([
  ["sh", "echo", /^7:\d+ error: the script has no label/],
  ["cmd", ":: note", /^7:\d+ error: the script has no label/],
  ["powershell", "# checkpoint: a", /^7:\d+ error: checkpoints cannot be inserted into a PowerShell script/],
  ["sh", "# checkpoint: a\n# checkpoint: a", /^9:9 error: the label "a" is there twice/],
  ["cmd", ":a\n:A", /^10:9 error: the label "A" is there twice/],
  ["cmd", "if 1==1 (\n:a\necho\n)", /^10:9 error: the label "a" is inside another command/],
  ["sh", "echo\n# checkpoint: {{x|raw}}", /^10:9 error: a label cannot hold a placeholder/],
  ["sh", "# checkpoint: a; id", /^9:9 error: "a; id" cannot be the name of a label/],
])("in %s, %j is a problem", async (shell, script, problem) => {
  expect(await problemsOf(plugin(script, shell))).toEqual([expect.stringMatching(problem)]);
});
