import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Refusal } from "../../definitions/index.js";

/** Temporary files, in a private folder that is made on first use. */
export class Scratch {
  #folder: string | undefined;

  path(name: string): string {
    this.#folder ??= refusingFaults(() => mkdtempSync(join(tmpdir(), "jobwright-")));
    return join(this.#folder, name);
  }

  write({ path, text }: { path: string; text: string }): void {
    refusingFaults(() => writeFileSync(path, text));
  }

  dispose(): void {
    try {
      if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
    } catch {
      // On Windows a leftover process can hold the script open. That is no reason to lose the command's outcome.
    }
  }
}

function refusingFaults<T>(write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw new Refusal(`cannot write a temporary file in ${tmpdir()}: ${(error as Error).message}`);
  }
}
