import { expect, test } from "vitest";
import { bound, problems } from "./support.js";

/** With § for each reference. */
function script(template, value = "1") {
  return bound("powershell", template, value).script.replace(/\$\{env:V\d+\}/g, "§");
}

test("a reference reads the environment", () => {
  expect(bound("powershell", "Write-Output {{v}}", "a b")).toEqual({
    script: 'Write-Output "${env:V1}"',
    values: ["a b"],
  });
});

test.each([
  ["run -Name:{{v}} C:\\in\\{{v}}.txt; $n = [int]{{v}}", 'run -Name:"§" C:\\in\\"§".txt; $n = [int]"§"'],
  [`run "it's {{v}}" "a""{{v}}" "a\`"{{v}}"`, `run "it's §" "a""§" "a\`"§"`],
  [`run 'it''s $x \`"{{v}}' 'other $x'`, `run "it's \`$x \`\`\`"§" 'other $x'`],
  ["run ‘“{{v}}’ “{{v}}”", 'run "`“§" “§”'],
  [`"a $(run {{v}} (1) ')') {{v}}"`, `"a $(run "§" (1) ')') §"`],
  [`@"\n"it's {{v}}" $(run {{v}})\n"@; run {{v}}`, `@"\n"it's §" $(run "§")\n"@; run "§"`],
  [`@'\r\nit's $x {{v}}\r\n"@\r\n'@; run {{v}}`, `@"\r\nit's \`$x §\r\n\`"@\r\n"@; run "§"`],
  ["# it's {{v}}\n<# it's\n{{v}} #> run a#{{v}}", `# it's \n<# it's\n #> run a#"§"`],
  ['run "${{v}}" "`{{v}}" me@{{v}}', 'run "`$§" "``§" me`@"§"'],
])("%j", (template, expected) => {
  expect(script(template)).toBe(expected);
});

test.each([
  ["run {{v}} -x", 'run "§" "§" -x', "run  -x"],
  ["$out = & $tool {{v}}", '$out = & $tool "§" "§"', "$out = & $tool "],
  [
    "foreach ($w in {{v}}) { run {{v}} }",
    'foreach ($w in @("§", "§")) { run "§" "§" }',
    "foreach ($w in @()) { run  }",
  ],
])("words spread in %j", (template, withWords, without) => {
  expect([script(template, ["a", "b"]), script(template, [])]).toEqual([withWords, without]);
});

test.each(["$x = {{v}}", "if ($x -eq {{v}}) {}", "run > {{v}}", "return {{v}}", "@{ a = {{v}} }", "run a, {{v}}"])(
  "words stay together in %j",
  (template) => {
    expect(bound("powershell", template, ["a", "b"]).values).toEqual(["a,b"]);
  },
);

test.each([
  ["run {{v}}.txt", "touches other text"],
  ['run "a"{{v}}', "touches other text"],
  ["run --% {{v}}", "follows --%"],
  ["$env:{{v}}", "variable's name"],
  ['"${a{{v}}}"', "variable's name"],
])("no reference is safe in %j", (template, problem) => {
  expect(problems("powershell", template)).toEqual([expect.stringContaining(problem)]);
});
