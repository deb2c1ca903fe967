// Does heuristic allocation beat round robin? Both play the same seeded days, with the product's own code for each choice.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { playDay } from "./allocation/day.mjs";
import { MINUTE, WORKLOADS, seeded } from "./allocation/workloads.mjs";
import { scratch } from "./measure.mjs";

const SEEDS = 40;
const PAST_DAYS = 10;

const outfile = resolve(scratch({}), "core.mjs");
const contents = 'export * from "./forecast/index.ts"; export * from "./scheduler/index.ts";';
const resolveDir = resolve(import.meta.dirname, "../runtime");
const banner = { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' };
buildSync({ stdin: { contents, resolveDir }, bundle: true, format: "esm", platform: "node", banner, outfile });
const { Lengths, chooseMember, followPlan, layOut } = await import(pathToFileURL(outfile));

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;

function byAlgorithm(members, algorithm = "round-robin") {
  const view = { algorithm, turn: null, members: members.map((_, index) => ({ name: index, limit: null })) };
  return (_, free) => {
    view.turn = chooseMember(
      view,
      free.map((index) => view.members[index]),
      new Map(),
    ).name;
    return { member: view.turn };
  };
}

function byPlan({ members, jobs }, past) {
  const names = members.map(({ name }) => name);
  const samplesOf = (index) =>
    past.map((day) => day[index]).map(({ member, start, end }) => ({ worker: names[member], length: end - start }));
  const planned = [...jobs.keys()].filter((index) => !jobs[index].isUnplanned);
  const lengths = new Lengths(new Map(planned.map((index) => [index, samplesOf(index)])));
  const work = planned.map((index) => {
    const { at, after, only = [...members.keys()] } = jobs[index];
    const estimates = lengths.on(
      index,
      only.map((lane) => names[lane]),
    );
    return { at, after, choices: only.map((lane, place) => ({ lane, length: estimates[place].length })) };
  });
  const slots = layOut(
    members.map(({ limit }) => ({ limit, pauses: [] })),
    work,
  );
  const preferences = new Map(
    slots.map(({ lane, losses }, place) => {
      const alternatives = work[place].choices.map((choice, each) => ({
        member: choice.lane,
        length: choice.length,
        loss: losses[each],
      }));
      return [planned[place], { member: lane, alternatives }];
    }),
  );
  const algorithm = byAlgorithm(members);
  return (index, free, waited) => {
    const preference = preferences.get(index);
    if (!preference) return algorithm(index, free);
    const { members: accepted, patience } = followPlan(preference.member, preference.alternatives, waited);
    const member = accepted.find((each) => free.includes(each));
    return member === undefined ? { patience } : algorithm(index, [member]);
  };
}

/** The mean time from being ready to having ended, under round robin, the plan and `sequential`. */
function trial(make, seed) {
  const random = seeded(seed);
  const workload = make(random);
  const { members, today = members, jobs, noise } = workload;
  const draw = () => jobs.map(({ length }) => length * Math.exp(noise * random.normal()));
  const past = Array.from({ length: PAST_DAYS }, () => playDay(members, jobs, draw(), byAlgorithm(members)));
  const lengths = draw();
  return [byAlgorithm(members), byPlan(workload, past), byAlgorithm(members, "sequential")].map((choose) =>
    mean(playDay(today, jobs, lengths, choose).map(({ ready, end }) => (end - ready) / MINUTE)),
  );
}

export default function* () {
  console.log(
    "| Workload | Round robin | Plan | Change | Days won | Verdict | `sequential` |\n|---|---|---|---|---|---|---|",
  );
  for (const [name, make] of Object.entries(WORKLOADS)) {
    const days = Array.from({ length: SEEDS }, (_, seed) => trial(make, seed + 1));
    const changes = days.map(([before, after]) => 100 * (after / before - 1));
    const change = mean(changes);
    const margin = 2.02 * Math.sqrt(sum(changes.map((each) => (each - change) ** 2)) / (SEEDS - 1) / SEEDS);
    const verdict =
      Math.abs(change) <= Math.max(margin, 1) ? "No difference" : change < 0 ? "The plan wins" : "The plan loses";
    const [plain, planned, inOrder] = [0, 1, 2].map((side) => `${mean(days.map((day) => day[side])).toFixed(1)} min`);
    const won = `${changes.filter((each) => each < 0).length} of ${SEEDS}`;
    console.log(
      `| ${[name, plain, planned, `${change.toFixed(1)}% ± ${margin.toFixed(1)}`, won, verdict, inOrder].join(" | ")} |`,
    );
  }
  yield largeDay();
}

function largeDay() {
  const random = seeded(1);
  const lanes = Array.from({ length: 10 }, () => ({ limit: 20, pauses: [] }));
  const work = Array.from({ length: 100_000 }, () => {
    const length = random.next() * 4 * MINUTE;
    const choices = lanes.map((_, lane) => ({ lane, length: Math.round(length * (1 + lane / 10)) }));
    return { at: Math.floor(random.next() * 1440) * MINUTE, choices };
  });
  const began = performance.now();
  layOut(lanes, work);
  const value = (performance.now() - began) / 1000;
  return { what: "Laying out 100,000 starts", value, target: 20, unit: " s", detail: "over 10 members" };
}
