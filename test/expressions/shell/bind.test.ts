import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bindScript, unsafeSpots } from "../../../runtime/expressions/shell/index.js";
import { bound, pieces } from "./support.js";

const FRAGMENTS = [
  ..." \t\n\r'\"`\\$(){}[]<>|&;#!%^@=:-*,‘”ax1",
  ...["$(", "$((", "${", "$'", "((", "))", "[[ ", " ]]", "<<", "<<E", "<<-'E'", "\nE\n", "\\\n", ";;", "a=(", "a["],
  ...[
    "case ",
    " in ",
    "esac",
    "for ",
    "function ",
    " =~ ",
    "let ",
    "declare -i ",
    "{1..",
    "if ",
    "call ",
    "rem ",
    "echo ",
  ],
  ...["for /f ", " do ", " else ", "==", "@'\n", "\n'@", '@"\n', '\n"@', "<#", "#>", " --% ", "$env:"],
  ...Array(12).fill("{{v}}"),
];
const anyScript = fc
  .array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: "max" })
  .map((parts) => parts.join(""));

describe.each(["sh", "bash", "cmd", "powershell"])("%s", (shell) => {
  test("a script without values is left alone", () => {
    expect(bindScript(["echo 'Hi! ", "$(^"], shell)).toEqual({ script: "echo 'Hi! $(^", env: {} });
    expect(unsafeSpots(["echo 'Hi! $(^"], shell)).toEqual([]);
  });

  test("any text is either refused at validation or bound, with each value referred to and none in the script", () => {
    fc.assert(
      fc.property(anyScript, (template) => {
        const [first] = unsafeSpots(pieces(template), shell);
        let result;
        try {
          result = bindScript(pieces(template, "987"), shell);
        } catch (error) {
          expect(error.name).toBe("Refusal");
          expect(error.message).toMatch(first ? /^\{\{v\}\} / : /its value is not/);
          return;
        }
        expect(first).toBeUndefined();
        expect(result.script).not.toMatch(/987|\0/);
        expect(result.script.match(/JOBWRIGHT_VALUE_\d+/g) ?? []).toEqual(Object.keys(result.env));
      }),
      { numRuns: 3000 },
    );
  });

  test("long runs of any one construct exhaust neither the stack nor our patience", () => {
    for (const fragment of new Set([...FRAGMENTS, '"$(', "${a:-", "$(cat <<E\n", "(a|"])) {
      const refusals = unsafeSpots(pieces(`${fragment.repeat(10_000)} {{v}}`), shell);
      expect(refusals.filter(({ culprit }) => culprit !== "{{v}}")).toEqual([]);
    }
  });

  test("a value that the environment cannot carry is refused by its placeholder", () => {
    expect(() => bound(shell, "run {{v}}", "a\0b")).toThrow("{{v}} holds a NUL character");
    expect(() => bound(shell, "run {{v}}", ["a", "\0"])).toThrow("{{v}} holds a NUL character");
    expect(() => bound(shell, "run {{v}}", "é".repeat(65_501))).toThrow(/^\{\{v\}\} is larger than the \d+ bytes/);
    expect(() => bound(shell, "run \0")).toThrow("the script holds a NUL character");
  });
});

test("each value gets a variable of its own, and one in a comment gets none", () => {
  const script = [
    "cp ",
    { source: "{{a}}", text: "x" },
    " ",
    { source: "{{b}}", text: "y" },
    " # ",
    { source: "{{c}}", text: "z" },
  ];
  expect(bindScript(script, "sh")).toEqual({
    script: 'cp "${JOBWRIGHT_VALUE_1}" "${JOBWRIGHT_VALUE_2}" # ',
    env: { JOBWRIGHT_VALUE_1: "x", JOBWRIGHT_VALUE_2: "y" },
  });
});

test("validation reports every unsafe spot, with its placeholder and a way out", () => {
  const script = ["echo {1..", { source: "{{last}}", text: "" }, "} ${", { source: "{{name}}", text: "" }, "}"];
  expect(unsafeSpots(script, "bash").map(({ culprit, fix }) => [culprit, fix])).toEqual([
    ["{{last}}", "Write $(seq FROM TO) instead. Or add |raw, if the value can be trusted as code."],
    ["{{name}}", "Write the name out. Or add |raw, if the value can be trusted as code."],
  ]);
});
