import { expect, test } from "vitest";
import { bound, problems } from "./support.js";

/** Without the first line, which turns delayed expansion on. */
function script(template, value = "1") {
  const text = bound("cmd", template, value).script;
  return text.slice(text.indexOf("\n") + 1).replaceAll("JOBWRIGHT_", "");
}

test("a script with values turns delayed expansion on", () => {
  expect(bound("cmd", "run {{v}}").script).toMatch(/^@set .* & setlocal EnableDelayedExpansion\nrun "!V1!"$/);
});

test.each([
  ['run {{v}} "a {{v}}" /x:{{v}} > {{v}} 2>&1', 'run "!V1!" "a !V2!" /x:"!V3!" > "!V4!" 2>&1'],
  ['set x={{v}}& set "y={{v}}"', 'set x=!V1!& set "y=!V2!"'],
  ["echo {{v}}\r\n@ECHO a {{v}}>>{{v}}", 'echo(!V1!\r\n@ECHO a !V2!>>"!V3!"'],
  ['if /i not {{v}}=="{{v}}" (echo a{{v}}) else run {{v}}', 'if /i not !V1!=="!V2!" (echo a!V3!) else run "!V4!"'],
  ["if exist {{v}} if {{v}} gtr 1 del {{v}}", 'if exist "!V1!" if !V2! gtr 1 del "!V3!"'],
  ["for %%f in ({{v}}) do run %%f {{v}} %1 %x%", 'for %%f in ("!V1!") do run %%f "!V2!" %1 %x%'],
  ['rem "{{v}} | !\n:: {{v}}\nrun ^" {{v}} ^{{v}}', 'rem " | !\n:: \nrun ^" "!V1!" "!V2!"'],
  ['echo Hi! ^! ^^ ^& "^!" {{v}}', 'echo Hi!BANG! !BANG! !CARET! ^& "!CARET!!BANG!" !V1!'],
  ["a | b && run {{v}} || run {{v}}", 'a | b && run "!V1!" || run "!V2!"'],
  ["(echo Hi!) | more & run {{v}}", '(echo Hi!) | more & run "!V1!"'],
  [
    "setlocal enabledelayedexpansion\necho !x! {{v}}\nendlocal\necho Hi!",
    "setlocal enabledelayedexpansion\necho !x! !V1!\nendlocal\necho Hi!BANG!",
  ],
])("%j", (template, expected) => {
  expect(script(template)).toBe(expected);
});

test("backslashes cannot escape the quote that ends a program's argument", () => {
  expect(bound("cmd", 'run {{v}} "{{v}}" "{{v}}x" & cd {{v}}', "C:\\").values).toEqual([
    "C:\\\\",
    "C:\\\\",
    "C:\\",
    "C:\\",
  ]);
  expect(script("run C:\\in\\{{v}}")).toBe('run C:\\in"!V1!"');
  expect(bound("cmd", "run C:\\in\\{{v}}", "").values).toEqual(["\\\\"]);
});

test("words are arguments of a program or items of a loop, and text elsewhere", () => {
  expect(script("run {{v}} > {{v}} & echo a {{v}}", ["a", "b"])).toBe('run "!V1!" "!V2!" > "!V3!" & echo a !V4!');
  expect(script("for %%w in ({{v}}) do run {{v}}", [])).toBe("for %%w in () do run ");
});

test("quotes are text to echo and set, and refused in an argument", () => {
  expect(bound("cmd", "echo {{v}} & set x={{v}}", 'a"b').values).toEqual(['a"b', 'a"b']);
  expect(() => script("run {{v}}", 'a"b')).toThrow("{{v}} holds a double quote");
});

test.each([
  ["echo {{v}}", "a\nb", "holds a line break"],
  ["for %%f in ({{v}}) do run", "!SECRET!", "which a for loop would expand"],
  ["set /a n={{v}}+1", "x=2", "not a whole number"],
  ["for /l %%n in (1,1,{{v}}) do run", "2147483648", "does not fit in 32 bits"],
])("%j refuses %j", (template, value, problem) => {
  expect(problems("cmd", template)).toEqual([]);
  expect(() => script(template, value)).toThrow(problem);
});

test.each([
  ["run {{v}} | more", "in a pipe"],
  ["type a | find {{v}}", "in a pipe"],
  ["(\necho {{v}}\n) | more", "in a pipe"],
  ["if 1==1 call other {{v}}", "follows call"],
  ["for /f %%l in ('run {{v}}') do echo %%l", "for /f"],
  ["for /r {{v}} %%f in (*) do echo %%f", "options of a for loop"],
  ["echo %{{v}}%", "variable's name"],
  ["setlocal DisableDelayedExpansion\necho {{v}}", "DisableDelayedExpansion"],
])("no reference is safe in %j", (template, problem) => {
  expect(problems("cmd", template)).toEqual([expect.stringContaining(problem)]);
});
