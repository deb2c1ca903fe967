import { expect, test } from "vitest";
import { commandEnvironment } from "../../../runtime/calls/command/environment.js";
import { planLaunch } from "../../../runtime/calls/command/launch.js";

function plan(platform, shell, script = "run") {
  return planLaunch({ shell, script }, { platform, systemRoot: "D:\\Win", temporary: (name) => `T/${name}` });
}

const QUIET = ["-NoLogo", "-NoProfile", "-NonInteractive"];

test.each([
  ["linux", "sh", "/bin/sh", ["-c", "--", "run"]],
  ["linux", "bash", "bash", ["-c", "--", "run"]],
  ["linux", "powershell", "pwsh", [...QUIET, "-File", "T/script.ps1"]],
  ["darwin", "sh", "/bin/sh", ["-c", "--", "run"]],
  ["darwin", "bash", "bash", ["-c", "--", "run"]],
  ["darwin", "powershell", "pwsh", [...QUIET, "-File", "T/script.ps1"]],
  ["win32", "sh", "sh", ["T/script.sh"]],
  ["win32", "bash", "bash", ["T/script.sh"]],
  ["win32", "cmd", "D:\\Win\\System32\\cmd.exe", ["/d", "/e:on", "/v:off", "/s", "/c", '""T/script.cmd""']],
  [
    "win32",
    "powershell",
    "D:\\Win\\System32\\WindowsPowerShell\\v1.0\\powershell.exe",
    [...QUIET, "-ExecutionPolicy", "Bypass", "-File", "T/script.ps1"],
  ],
])("on %s, %s is %s", (platform, shell, program, args) => {
  expect(plan(platform, shell)).toMatchObject({ program, args });
});

test.each(["linux", "darwin"])("there is no cmd on %s", (platform) => {
  expect(() => plan(platform, "cmd")).toThrow("exists only on Windows");
});

test("a batch file is quiet, speaks UTF-8, has Windows line ends and passes on the last exit code", () => {
  const { file, verbatim } = plan("win32", "cmd", "a\nb\r\nc");
  expect(verbatim).toBe(true);
  expect(file.text.split("\r\n")).toEqual([
    "@echo off",
    '"D:\\Win\\System32\\chcp.com" 65001 >nul',
    ...["a", "b", "c", ""],
    "exit /b %errorlevel%",
    "",
  ]);
});

test("a PowerShell script keeps its line numbers and its leading using statements", () => {
  const lines = plan("win32", "powershell", "# note\nusing namespace System.IO\nrun\nlast").file.text.split("\n");
  expect(lines.slice(0, 4)).toEqual([
    "\uFEFF# note",
    "using namespace System.IO",
    expect.stringMatching(/OutputEncoding.*; run$/),
    "last",
  ]);
  expect(lines.at(-2)).toMatch(/^if \(-not \$\?\).*exit \$LASTEXITCODE.*exit 1/);
});

test("on Windows the names of variables have no letter case", () => {
  const call = { env: { temp: "new" }, path: ["C:\\tool"] };
  expect(commandEnvironment({ Path: "C:\\bin", TEMP: "old" }, call, "win32")).toEqual({
    Path: "C:\\bin;C:\\tool",
    temp: "new",
  });
});

test("appending to a PATH that is unset keeps the standard folders, and to an empty one adds no empty entry", () => {
  const call = { env: {}, path: ["/tool"] };
  expect(commandEnvironment({}, call, "linux").PATH).toBe("/usr/local/bin:/usr/bin:/bin:/tool");
  expect(commandEnvironment({ PATH: "" }, call, "linux").PATH).toBe("/tool");
});
