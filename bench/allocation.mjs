// Does heuristic allocation beat round robin? Both play the same seeded days, with the product's own code for each choice.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { playDay } from "./allocation/day.mjs";
import { MINUTE, WORKLOADS, seeded } from "./allocation/workloads.mjs";
import { scratch } from "./measure.mjs";

const SEEDS = 40;
const PAST_DAYS = 10;
/** These workloads are played on under the plan, and are reported on these days. */
const FOLLOWED = ["Unequal machines, light load", "The fast and the slow machines have changed places"];
const MILESTONES = [1, 5, 10, 20, 45];

const outfile = resolve(scratch({}), "core.mjs");
const contents = 'export * from "./forecast/index.ts"; export * from "./scheduler/index.ts";';
const resolveDir = resolve(import.meta.dirname, "../runtime");
const banner = { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' };
buildSync({ stdin: { contents, resolveDir }, bundle: true, format: "esm", platform: "node", banner, outfile });
const { ALGORITHMS, Lengths, RUNS_REMEMBERED, chooseMember, followPlan, layOut } = await import(pathToFileURL(outfile));

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;

/** No CPU is simulated, so `workload` goes by the share of each member's limit that is in use. */
function byAlgorithm(members, algorithm = "round-robin") {
  const view = { algorithm, turn: null, members: members.map(({ limit }, name) => ({ name, limit, load: 0 })) };
  return (_, free, _waited, room) => {
    const occupancy = new Map(members.map(({ limit }, index) => [index, limit - room[index]]));
    const eligible = free.map((index) => view.members[index]);
    view.turn = chooseMember(view, eligible, occupancy).name;
    return { member: view.turn };
  };
}

function byPlan({ members, jobs }, past) {
  const names = members.map(({ name }) => name);
  const samplesOf = (index) =>
    past
      .slice(-RUNS_REMEMBERED)
      .map((day) => day[index])
      .map(({ member, start, end }) => ({ worker: names[member], length: end - start }));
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
  return (index, free, waited, room) => {
    const preference = preferences.get(index);
    if (!preference) return algorithm(index, free, waited, room);
    const { members: accepted, patience } = followPlan(preference.member, preference.alternatives, waited);
    const member = accepted.find((each) => free.includes(each));
    return member === undefined ? { patience } : algorithm(index, [member], waited, room);
  };
}

/** A workload with its past, which was played under round robin. */
function begin(make, seed) {
  const random = seeded(seed);
  const workload = make(random);
  const { members, today = members, jobs, noise } = workload;
  const draw = () => jobs.map(({ length }) => length * Math.exp(noise * random.normal()));
  const past = Array.from({ length: PAST_DAYS }, () => playDay(members, jobs, draw(), byAlgorithm(members)));
  return { workload, past, draw, play: (lengths, choose) => playDay(today, jobs, lengths, choose) };
}

/** In minutes from being ready to having ended: the mean of all runs, and that of the slowest twentieth. */
function timesOf(runs) {
  const times = runs.map(({ ready, end }) => (end - ready) / MINUTE).sort((a, b) => b - a);
  return { all: mean(times), slowest: mean(times.slice(0, Math.ceil(times.length / 20))) };
}

/** The plan's first day, beside the same day under each algorithm. */
function firstDay(make, seed) {
  const { workload, past, draw, play } = begin(make, seed);
  const lengths = draw();
  const ways = ALGORITHMS.map((algorithm) => [algorithm, byAlgorithm(workload.members, algorithm)]);
  ways.push(["plan", byPlan(workload, past)]);
  return Object.fromEntries(ways.map(([way, choose]) => [way, timesOf(play(lengths, choose))]));
}

/** Each day is planned from the days before it, and so more and more from runs that followed a plan. */
function laterDays(make, seed) {
  const { workload, past, draw, play } = begin(make, seed);
  return Array.from({ length: MILESTONES.at(-1) }, () => {
    const lengths = draw();
    past.push(play(lengths, byPlan(workload, past)));
    return { plan: timesOf(past.at(-1)), "round-robin": timesOf(play(lengths, byAlgorithm(workload.members))) };
  });
}

/** Of the plan against round robin, in percent, with its 95% interval. */
function changeIn(days, measure) {
  const changes = days.map((day) => 100 * (day.plan[measure] / day["round-robin"][measure] - 1));
  const change = mean(changes);
  const margin = 2.02 * Math.sqrt(sum(changes.map((each) => (each - change) ** 2)) / (SEEDS - 1) / SEEDS);
  const verdict = Math.abs(change) <= Math.max(margin, 1) ? "Even" : change < 0 ? "Wins" : "Loses";
  const won = changes.filter((each) => each < 0).length;
  return { text: `${change > 0 ? "+" : ""}${change.toFixed(1)}% ± ${margin.toFixed(1)}`, verdict, won };
}

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const printHead = (cells) => [cells, cells.map(() => "---")].forEach(printRow);
const overSeeds = (trial, make) => Array.from({ length: SEEDS }, (_, seed) => trial(make, seed + 1));

export default function* () {
  printHead([
    "Workload",
    ...ALGORITHMS.map((name) => `\`${name}\``),
    "Plan",
    "Change",
    "Days won",
    "Verdict",
    "Slowest 5%",
  ]);
  for (const [name, make] of Object.entries(WORKLOADS)) {
    const days = overSeeds(firstDay, make);
    const minutes = [...ALGORITHMS, "plan"].map((way) => mean(days.map((day) => day[way].all)).toFixed(1));
    const { text, won, verdict } = changeIn(days, "all");
    printRow([name, ...minutes, text, won, verdict, changeIn(days, "slowest").text]);
  }
  console.log();
  printHead(["Workload", ...MILESTONES.map((day) => `Day ${day}`)]);
  for (const name of FOLLOWED) {
    const trials = overSeeds(laterDays, WORKLOADS[name]);
    const changeOn = (day) =>
      changeIn(
        trials.map((days) => days[day - 1]),
        "all",
      ).text;
    printRow([name, ...MILESTONES.map(changeOn)]);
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
