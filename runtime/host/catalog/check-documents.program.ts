// The process that checks documents, runs drafts' tests and makes forecasts,
// so that none can hold up the host. It does one task at a time.
import { localTime } from "../../calendar/index.js";
import { Caller, forbidJobFiles } from "../../calls/index.js";
import { InvalidInput, type Limits, Refusal } from "../../definitions/index.js";
import {
  type Files,
  type Plan,
  type Shelf,
  boundedReport,
  checkDraft,
  compare,
  planApply,
  planRework,
} from "../../documents/index.js";
import type { SoapUse } from "../../pipeline/index.js";
import { tableOfCountry } from "../../runner/index.js";
import { sourcesOfBundle } from "./bundle.js";
import {
  type Answers,
  DRAFT_FILE,
  type FromChecker,
  type Question,
  type Task,
  type Tasks,
  type ToChecker,
} from "./messages.js";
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
  async function laidOut(files: Files): Promise<string> {
    const folder = folderFor(scratch, files);
    await layOut(folder, files);
    return folder;
  }
  async function checkSoap(uses: readonly SoapUse[], files: Files): Promise<void> {
    const [folder, caller] = [await laidOut(files), new Caller()];
    for (const use of uses) await caller.checkSoap(use, folder);
  }
  function plan({ bytes, isBundle, isGuarded, rework, expected, now }: Tasks["plan"]["given"]): Promise<Plan> {
    const sources = isBundle
      ? sourcesOfBundle(bytes).map((source) => ({ ...source, verbatim: expected !== undefined }))
      : [{ name: "body", content: bytes }];
    const conceal: Answers["conceal"] | undefined = isGuarded ? (about) => ask({ ask: "conceal", about }) : undefined;
    const options = {
      limits,
      shelf,
      conceal,
      expected,
      checkSoap,
      tableOf: tableOfCountry,
      today: localTime(now, "UTC").day,
    };
    const elapsed = (): number => performance.now();
    return rework ? planRework(rework, options, elapsed) : planApply(sources, options, elapsed);
  }
  if (task === "difference") return compare(given, () => performance.now());
  if (task === "draft") {
    await checkDraft(given.text, given.name, given.files, { limits, checkSoap });
    return undefined;
  }
  if (task === "wsdl" || task === "envelope") {
    const { envelopeFor, outlineFor } = await import("../drafts/wsdl-tasks.js");
    const download: Answers["download"] = (about) => ask({ ask: "download", about });
    const place = { folder: await laidOut(given.files), limits, download };
    return task === "wsdl" ? outlineFor(given, place) : envelopeFor(given, place);
  }
  if (task === "test" || task === "record") {
    const { reportOn, testOfRun } = await import("../drafts/test-tasks.js");
    const checked = await checkDraft(given.text, DRAFT_FILE, given.files, { limits, checkSoap });
    const plugin = { ...checked, file: DRAFT_FILE, folder: await laidOut(given.files) };
    if (task === "test") return reportOn(plugin, given.files, limits);
    return testOfRun(given.run, plugin, given.files[given.into] ?? "");
  }
  if (task === "country") {
    return tableOfCountry(given).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      throw new InvalidInput([{ severity: "error", message: error.message, fix: error.fix }]);
    });
  }
  const list: Answers["list"] = (about) => ask({ ask: "list", about });
  if (task === "forecast")
    return (await import("../forecast/task.js")).performForecast(given, { ...shelf, list }, plan);
  if (task === "allocation") {
    const pasts: Answers["pasts"] = (about) => ask({ ask: "pasts", about });
    return (await import("../allocation/task.js")).performAllocation(given, { ...shelf, list, pasts });
  }
  return plan(given);
}

// A test can name a credential file in its environment.
forbidJobFiles();
// A host that is killed cannot end this process.
process.on("disconnect", () => process.exit());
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
