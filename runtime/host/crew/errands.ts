// Asks another process for what only it can do, since that needs its machine or its memory. Processes reach each other
// only through the database, so the question and the answer are a sealed row. Nothing that must happen may rest on it.
import { randomUUID } from "node:crypto";
import {
  type ErrandRow,
  Outage,
  announce,
  answerErrand,
  errandAnswers,
  insertErrand,
  openErrandsOf,
  removeErrand,
} from "../../store/index.js";
import { describeBug } from "../bug.js";
import type { Staff } from "./duty-alarm.js";

const ABANDONED_AFTER = 3_600_000;

/** A kind of errand. Questions and answers are JSON. */
export interface Errand<Question, Answer> {
  readonly name: string;
  /** For how long an answer is waited for. */
  readonly patience: number;
  /** Never set: it only carries the types. */
  readonly signature?: (question: Question) => Answer;
}

type Servant = (question: never) => unknown;

export class Errands {
  readonly #staff: Staff;
  readonly #servants = new Map<string, Servant>();
  readonly #awaited = new Map<string, (answer: unknown) => void>();
  /** Those that it has begun, for as long as their rows show no answer. */
  #begun = new Set<string>();

  constructor(staff: Staff) {
    this.#staff = staff;
    const { store } = staff;
    const session = store.cluster?.session;
    if (session === undefined) return;
    store.onNews("errands", () => this.#takeQuestions(session));
    store.onNews("answers", () => this.#takeAnswers());
  }

  serve<Question, Answer>(
    { name }: Errand<Question, Answer>,
    servant: (question: Question) => Promise<Answer> | Answer,
  ): void {
    this.#servants.set(name, servant);
  }

  /** Undefined if that process is not up, or does not answer in time. A process can ask itself. */
  async ask<Question, Answer>(
    worker: string,
    { name, patience }: Errand<Question, Answer>,
    question: Question,
  ): Promise<Answer | undefined> {
    const { store, vault, clock, crew } = this.#staff;
    if (!store.cluster || worker === crew.name) return (await this.#perform(name, question)) as Answer;
    const session = crew.roster.find((row) => row.name === worker)?.session;
    if (session === undefined) return undefined;
    const [id, askedAt] = [randomUUID(), clock.now()];
    const row = { id, session, askedAt, question: vault.seal([name, question], `question ${id}`), answer: null };
    const answer = new Promise((resolve) => this.#awaited.set(id, resolve));
    let cancel: (() => void) | undefined;
    try {
      await store.write((tx) => (announce(tx, "errands"), insertErrand(tx, row)));
      cancel = clock.at(clock.now() + patience, () => this.#awaited.get(id)?.(undefined));
      return (await answer) as Answer | undefined;
    } finally {
      cancel?.();
      this.#awaited.delete(id);
      store.write((tx) => removeErrand(tx, id, askedAt - ABANDONED_AFTER)).catch(() => undefined);
    }
  }

  #perform(name: string, question: unknown): unknown {
    return this.#servants.get(name)?.(question as never);
  }

  async #takeQuestions(session: string): Promise<void> {
    const rows = await this.#staff.store.read((db) => openErrandsOf(db, session));
    for (const row of rows) if (!this.#begun.has(row.id)) void this.#answer(row);
    this.#begun = new Set(rows.map(({ id }) => id));
  }

  async #answer({ id, question }: ErrandRow): Promise<void> {
    const { store, vault, log } = this.#staff;
    try {
      const value = await this.#perform(...(vault.open(question, `question ${id}`) as [string, unknown]));
      const answer = vault.seal({ value }, `answer ${id}`);
      await store.write((tx) => (announce(tx, "answers"), answerErrand(tx, id, answer)));
    } catch (error) {
      if (!(error instanceof Outage)) log.error(describeBug(error), "The request of another process met an error");
    }
  }

  async #takeAnswers(): Promise<void> {
    const { store, vault } = this.#staff;
    if (this.#awaited.size === 0) return;
    for (const { id, answer } of await store.read((db) => errandAnswers(db, [...this.#awaited.keys()])))
      this.#awaited.get(id)?.((vault.open(answer, `answer ${id}`) as { value?: unknown }).value);
  }
}
