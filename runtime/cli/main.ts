#!/usr/bin/env node
import { CommanderError } from "commander";
import { InvalidInput, Refusal } from "../definitions/index.js";
import { program } from "./program.js";
import { EXIT } from "./support/exit.js";
import { reportProblems } from "./support/terminal.js";

// A reader that goes away, as `head` does, must not take a running job with it.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  } else if (error instanceof InvalidInput) {
    reportProblems(error.problems);
    process.exitCode = EXIT.badInput;
  } else if (error instanceof Refusal) {
    reportProblems([{ severity: "error", message: error.message, fix: error.fix }]);
    process.exitCode = EXIT.badInput;
  } else {
    throw error;
  }
}
