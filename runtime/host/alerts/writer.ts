// Fills the texts of one rule for one event.
import { InvalidInput, Refusal, toList } from "../../definitions/index.js";
import { oneLine, shortened } from "../../expressions/index.js";
import { resolveAuthored, variableOf } from "../../pipeline/index.js";
import {
  type AlertNames,
  type AlertRule,
  type AlertType,
  type Filling,
  type SendAction,
  type Severity,
  defaultSubject,
  defaultText,
  factsOfAlertType,
  fillAlertText,
  paragraphs,
  usesVariables,
} from "../../scheduler/index.js";
import { Outage } from "../../store/index.js";
import { describeBug } from "../bug.js";
import type { RunData } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import { hasMembers } from "../runs/stored.js";
import { namesOf } from "../scheduling/react.js";
import { withVariables } from "../variables/resolve.js";
import { type Backdrop, backdropOf } from "./backdrop.js";
import type { Enclosures, Letter } from "./letter.js";
import { consoleUrl, pageOf } from "./links.js";
import { type Occasion, reasonOf, textIn } from "./occasion.js";
import { culpritIn, outputTail } from "./output.js";

const LONGEST = { subject: 300, text: 20_000, reason: 4000 };
const URGENCIES: Readonly<Record<string, Severity>> = { high: "warning", critical: "critical" };

type Wording = Pick<AlertRule, "subject" | "text">;

export class Writer {
  readonly severity: Severity;
  readonly #engine: Engine;
  readonly #occasion: Occasion;
  readonly #run: RunData | undefined;
  readonly #type: AlertType;
  readonly #rule: AlertRule;
  #backdrop: Promise<Backdrop> | undefined;
  #output: Promise<string> | undefined;
  #culprit: Promise<RunData | undefined> | undefined;

  constructor(engine: Engine, occasion: Occasion, run: RunData | undefined, type: AlertType, rule: AlertRule) {
    this.#engine = engine;
    this.#occasion = occasion;
    this.#run = run;
    this.#type = type;
    this.#rule = rule;
    this.severity =
      rule.severity ?? URGENCIES[textIn(occasion.data, "urgency") ?? ""] ?? factsOfAlertType(type).severity;
  }

  /** For the console, which links by itself, and whose readers may not see every job of a folder. */
  async words(wording: Wording = {}): Promise<{ subject: string; text: string }> {
    const names = await this.#names(undefined, false);
    return { subject: await this.#subject(wording), text: await this.#text(wording, names) };
  }

  async letter(action: Omit<SendAction, "channel">): Promise<Letter> {
    const { event, about, runId } = this.#occasion;
    const run = this.#run;
    const explains = run && hasMembers(run) && factsOfAlertType(this.#type).showsOutput;
    const culprit = explains ? await (this.#culprit ??= culpritIn(this.#engine, run)) : undefined;
    const names = await this.#names(culprit, true);
    const list = async (written: SendAction["to"]): Promise<string[] | undefined> =>
      written === undefined ? undefined : Promise.all(toList(written).map((each) => this.#fill(each, names)));
    return {
      subject: await this.#subject(action),
      text: await this.#text(action, names),
      severity: this.severity,
      type: this.#type,
      at: event.at,
      url: names.url,
      name: about.name || undefined,
      run: runId ?? undefined,
      to: await list(action.to),
      cc: await list(action.cc),
      bcc: await list(action.bcc),
      priority: action.priority,
      fields: action.fields && (await this.values(action.fields, names)),
      enclosures: await this.#enclosures(action, culprit ?? run, names),
    };
  }

  async values(written: Readonly<Record<string, string>>, given?: AlertNames): Promise<Record<string, string>> {
    const names = given ?? (await this.#names(undefined, true));
    const filled: [string, string][] = [];
    for (const [name, text] of Object.entries(written)) filled.push([name, await this.#fill(text, names)]);
    return Object.fromEntries(filled);
  }

  async #enclosures(
    { attach }: Pick<SendAction, "attach">,
    run: RunData | undefined,
    names: AlertNames,
  ): Promise<Enclosures | undefined> {
    const wanted = toList(attach);
    if (wanted.length === 0) return undefined;
    const files = [];
    for (const each of wanted) if (typeof each !== "string") files.push(await this.#fill(each.file, names));
    const whole = wanted.includes("output");
    const { about, runId } = this.#occasion;
    const output =
      run && (whole || wanted.includes("tail")) ? { runId: run.row.id, to: run.row.outputSize, whole } : undefined;
    return { about, runId, files, output };
  }

  async #subject({ subject = this.#rule.subject }: Wording): Promise<string> {
    const names = await this.#names(undefined, true);
    return shortened(
      oneLine(subject === undefined ? names.subject : await this.#fill(subject, names)),
      LONGEST.subject,
    );
  }

  async #text({ text = this.#rule.text }: Wording, names: AlertNames): Promise<string> {
    return text === undefined ? storable(names.text) : this.#fill(text, names);
  }

  async #names(culprit: RunData | undefined, withLink: boolean): Promise<AlertNames> {
    const { event, data, about, runId } = this.#occasion;
    const [type, run, { store }] = [this.#type, this.#run, this.#engine];
    const cause =
      culprit &&
      `Job "${culprit.row.job ?? ""}"${culprit.row.part === null ? "" : ` on the queue "${culprit.row.part}"`}: ${culprit.row.reason}`;
    const told = {
      at: new Date(event.at).toISOString().replace(/\.\d+/, ""),
      reason: shortened(paragraphs(reasonOf(this.#occasion), cause), LONGEST.reason),
      actor: event.actor ?? textIn(data, "by") ?? "",
      output: culprit ? await outputTail(store, culprit) : run ? await (this.#output ??= outputTail(store, run)) : "",
      url: consoleUrl(this.#engine, pageOf(about, runId)),
    };
    const attempt = typeof data.attempt === "number" ? data.attempt : 1;
    const facts = runId === null ? undefined : { id: runId, date: run?.row.date ?? null, attempt };
    const text = defaultText({ ...told, type, about, run: facts, url: withLink ? told.url : "" });
    const subject = type === "notified" ? `${about.name}: ${told.reason}` : defaultSubject({ type, about });
    return { ...told, ...about, type, severity: this.severity, subject, text };
  }

  async #fill(written: string, alert: AlertNames): Promise<string> {
    const [run, { data, event }] = [this.#run, this.#occasion];
    const names = {
      ...(run && namesOf(run, undefined, event.at)),
      // The run may have moved on since.
      ...Object.fromEntries(
        ["status", "reason"].flatMap((key) => (key in data ? [[`run.${key}`, textIn(data, key)]] : [])),
      ),
      ...Object.fromEntries(Object.entries(alert).map(([name, value]) => [`alert.${name}`, value])),
    } as Filling["names"];
    try {
      if (usesVariables(written)) return storable(await this.#fillWithVariables(written, names));
    } catch (error) {
      if (error instanceof Outage) throw error;
      // Trying again would hold up every later alert, perhaps for ever.
      this.#engine.log.error(describeBug(error), "An alert goes out without its variables");
    }
    return storable(fillAlertText(written, { names, variable: () => undefined, resolve: (text) => text }));
  }

  async #fillWithVariables(written: string, names: Filling["names"]): Promise<string> {
    const run = this.#run;
    const { scene, secrets } = await (this.#backdrop ??= backdropOf(this.#engine, this.#occasion.about, run));
    // Before any filter, which could spell a secret in a way that is not recognised.
    const masked = (value: string | undefined): string | undefined => value && secrets.mask(value);
    const text = await withVariables(
      this.#engine.store,
      scene,
      ({ surroundings }) =>
        fillAlertText(written, {
          names,
          variable: (name) => masked(unlessRefused(() => variableOf(name, surroundings))),
          resolve: (part) => unlessRefused(() => resolveAuthored(part, surroundings)) ?? part,
        }),
      run?.input.variables,
    );
    return secrets.mask(text);
  }
}

function unlessRefused(work: () => string | undefined): string | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal || error instanceof InvalidInput) return undefined;
    throw error;
  }
}

/** PostgreSQL stores no NUL, and no other control character belongs in a message. */
function storable(text: string): string {
  return shortened(text.replace(/[^\P{Cc}\n\t]/gu, ""), LONGEST.text);
}
