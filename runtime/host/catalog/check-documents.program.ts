// The process that reads and checks documents, so that no document can hold up the host. It does one task at a time.
import { Caller } from "../../calls/index.js";
import { InvalidInput, type Limits } from "../../definitions/index.js";
import { type Files, type Shelf, boundedReport, checkDraft, planApply } from "../../documents/index.js";
import type { SoapUse } from "../../pipeline/index.js";
import { sourcesOfBundle } from "./bundle.js";
import type { FromChecker, Question, Task, ToChecker } from "./messages.js";
import { folderFor, layOut } from "./plugin-files.js";

const tell = (message: FromChecker): void => void process.send?.(message);
let answered: (answer: never) => void;

function ask<Answer>(question: Question): Promise<Answer> {
  return new Promise((resolve) => {
    answered = resolve;
    tell(question);
  });
}

const shelf: Shelf = {
  find: (about) => ask({ ask: "find", about }),
  open: (about) => ask({ ask: "open", about }),
  names: (about) => ask({ ask: "names", about }),
};

async function perform({ task, given }: Task, limits: Limits, scratch: string): Promise<unknown> {
  async function checkSoap(uses: readonly SoapUse[], files: Files): Promise<void> {
    const folder = folderFor(scratch, files);
    await layOut(folder, files);
    const caller = new Caller();
    for (const use of uses) await caller.checkSoap(use, folder);
  }
  if (task === "draft") return checkDraft(given.text, given.name, given.files, { limits, checkSoap });
  const sources = given.isBundle
    ? sourcesOfBundle(given.bytes).map((source) => ({ ...source, verbatim: given.expected !== undefined }))
    : [{ name: "body", content: given.bytes }];
  return planApply(sources, { limits, shelf, expected: given.expected, checkSoap }, () => performance.now());
}

process.on("message", (message: ToChecker) => {
  if ("answer" in message) return answered(message.answer as never);
  // Any other error ends the process.
  void perform(message, message.limits, message.scratch).then(
    (result) => tell({ result }),
    (error: unknown) => {
      if (!(error instanceof InvalidInput)) throw error;
      tell({ problems: boundedReport(error.problems) });
    },
  );
});
