import type { Job, Transition } from "../../pipeline/index.js";
import { lineOf } from "../play/actual.js";
import { type Played, play } from "../play/play.js";
import type { ActualCall } from "../play/world.js";
import type { Answer } from "../test-case.js";
import type { Take } from "./tape.js";

export interface Exchange {
  readonly call: ActualCall;
  readonly answer: Answer;
  /** For a poll that told nothing new, the answer of the last one that did. */
  echoOf?: Answer;
}

/** Gives a job the recorded answers in order, and notes what it asks. It stops where the job goes another way. */
export async function rehearse(
  job: Job,
  pluginFolder: string,
  takes: readonly Take[],
  aborts: readonly number[],
): Promise<{ exchanges: Exchange[]; played?: Played }> {
  const exchanges: Exchange[] = [];
  const lastNews = new Map<string, { effect: string; answer: Answer }>();
  let judged = 0;

  const onTransition = ({ state, notes }: Transition): void => {
    const [exchange, take] = [exchanges.at(-1), takes[exchanges.length - 1]];
    if (!exchange || !take || judged === exchanges.length) return;
    judged = exchanges.length;
    if (take.action.slot !== "verify" && take.action.slot !== "capture") return;
    const { answer } = exchange;
    const said = notes.map((note) =>
      note.kind === "matched" ? note.rule.label : "text" in note ? note.text : note.kind,
    );
    const effect = JSON.stringify([answer.code, answer.headers, answer.error, said, state.parameters]);
    const last = lastNews.get(lineOf(exchange.call));
    if (last?.effect === effect) exchange.echoOf = last.answer;
    else lastNews.set(lineOf(exchange.call), { effect, answer });
  };
  const played = await play(job, pluginFolder, {
    aborts,
    onTransition,
    answer(call, action) {
      const take = takes[exchanges.length];
      if (take?.kind !== call.kind || take.action !== action) return undefined;
      exchanges.push({ call, answer: take.answer });
      return take.answer;
    },
  });
  return { exchanges, played: exchanges.length === takes.length ? played : undefined };
}
