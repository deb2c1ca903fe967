// Which program runs a script, and with what arguments. Pure, so that every platform can be tested on any.
import { Refusal } from "../../definitions/index.js";
import type { CommandCall } from "../../pipeline/index.js";
import { systemProgram } from "./system.js";

export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  /** To be written before the program starts. */
  readonly file?: { readonly path: string; readonly text: string };
  /** The arguments are quoted already, by the rules of cmd. */
  readonly verbatim?: boolean;
}

export interface Machine {
  readonly platform: NodeJS.Platform;
  /** Where Windows is installed. */
  readonly systemRoot?: string;
  /** Gives the path for a temporary file. */
  readonly temporary: (name: string) => string;
}

/** In bytes. Linux takes 128 kB in one argument. */
const LONGEST_ARGUMENT = 64 * 1024;

const POWERSHELL_OPTIONS = ["-NoLogo", "-NoProfile", "-NonInteractive"];
const POWERSHELL_UTF8 = "try { $OutputEncoding = [Console]::OutputEncoding = [Text.UTF8Encoding]::new() } catch {}; ";
/** By itself a script file exits with 0 whatever its last command did. */
const POWERSHELL_EXIT =
  "if (-not $?) { if (Test-Path variable:LASTEXITCODE) { if ($LASTEXITCODE) { exit $LASTEXITCODE } }; exit 1 }";
/** `using` must come before every other statement. */
const LEADING_USING = /^(?:(?:[ \t]*(?:#.*)?\r?\n)*[ \t]*using[ \t].*\r?\n)*/i;

export function planLaunch({ shell, script }: Pick<CommandCall, "shell" | "script">, machine: Machine): Launch {
  if (script.includes("\0")) throw new Refusal("the script holds a NUL character, which no shell can read");
  if (shell === "cmd") return launchCmd(script, machine);
  if (shell === "powershell") return launchPowerShell(script, machine);

  const onWindows = machine.platform === "win32";
  const program = shell === "sh" && !onWindows ? "/bin/sh" : shell;
  // On Windows an argument would have to survive two sets of quoting rules.
  if (!onWindows && Buffer.byteLength(script) <= LONGEST_ARGUMENT) return { program, args: ["-c", "--", script] };
  const path = machine.temporary("script.sh");
  return { program, args: [path], file: { path, text: script } };
}

function launchCmd(script: string, { platform, systemRoot, temporary }: Machine): Launch {
  if (platform !== "win32") {
    throw new Refusal("the shell cmd exists only on Windows", { fix: "Run the job there, or name another shell." });
  }
  const path = temporary("script.cmd");
  const lines = [
    "@echo off",
    `"${systemProgram("chcp.com", systemRoot)}" 65001 >nul`,
    script,
    "",
    "exit /b %errorlevel%",
    "",
  ];
  return {
    program: systemProgram("cmd.exe", systemRoot),
    // A script that refers to values turns delayed expansion on by itself. Any other keeps its exclamation marks.
    args: ["/d", "/e:on", "/v:off", "/s", "/c", `""${path}""`],
    file: { path, text: lines.join("\n").replace(/\r?\n/g, "\r\n") },
    verbatim: true,
  };
}

function launchPowerShell(script: string, { platform, systemRoot, temporary }: Machine): Launch {
  const path = temporary("script.ps1");
  // Without a byte-order mark, Windows PowerShell reads the file in a legacy code page.
  const text = `\uFEFF${script.replace(LEADING_USING, (using) => using + POWERSHELL_UTF8)}\n\n${POWERSHELL_EXIT}\n`;
  const file = { path, text };
  if (platform !== "win32") return { program: "pwsh", args: [...POWERSHELL_OPTIONS, "-File", path], file };
  const program = systemProgram("WindowsPowerShell\\v1.0\\powershell.exe", systemRoot);
  return { program, args: [...POWERSHELL_OPTIONS, "-ExecutionPolicy", "Bypass", "-File", path], file };
}
