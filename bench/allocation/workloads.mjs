// The days that the simulation plays. A job has a usual length, and a member a pace by which that is multiplied.
export const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const members = (paces, limit = 2) => paces.map((pace, index) => ({ name: `m${index}`, pace, limit }));
/** Most are short, and a few are long. */
const lengthAround = (minutes, random) => Math.min(minutes * Math.exp(random.normal()), 12 * minutes) * MINUTE;
const spread = (count, random) =>
  times(count, () => ({ at: Math.floor(random.next() * 240) * 5 * MINUTE, length: lengthAround(8, random) }));
const waves = (random) =>
  times(120, (index) => ({ at: Math.floor(index / 24) * 4 * HOUR, length: lengthAround(10, random) }));
const [EQUAL, UNEQUAL] = [members([1, 1, 1, 1]), members([1, 1, 2, 3])];

/** `noise` is the standard deviation of the logarithm of a run's length. */
export const WORKLOADS = {
  "Equal machines, light load": (random) => ({ members: EQUAL, noise: 0.3, jobs: spread(150, random) }),
  "Equal machines, five waves": (random) => ({ members: EQUAL, noise: 0.3, jobs: waves(random) }),
  "Equal machines, lengths that cannot be foreseen": (random) => ({ members: EQUAL, noise: 1.2, jobs: waves(random) }),
  "Equal machines, two with fixed jobs each hour": (random) => ({
    members: members([1, 1, 1, 1], 1),
    noise: 0.3,
    jobs: [
      ...spread(80, random),
      ...times(40, (index) => ({ at: (index >> 1) * HOUR, length: 15 * MINUTE, only: [index % 2] })),
    ],
  }),
  "Equal machines, a third of the jobs require one": (random) => ({
    members: EQUAL,
    noise: 0.3,
    jobs: spread(300, random).map((job, index) => ({ ...job, only: index % 3 === 0 ? [0] : undefined })),
  }),
  "Unequal machines, light load": (random) => ({ members: UNEQUAL, noise: 0.3, jobs: spread(150, random) }),
  "Unequal machines, five waves": (random) => ({ members: UNEQUAL, noise: 0.3, jobs: waves(random) }),
  "Unequal machines, lengths that cannot be foreseen": (random) => ({
    members: UNEQUAL,
    noise: 1.2,
    jobs: waves(random),
  }),
  "Unequal machines, ten chains of eight jobs": (random) => ({
    members: UNEQUAL,
    noise: 0.3,
    jobs: times(80, (index) => ({ at: 0, length: lengthAround(10, random), after: index < 10 ? [] : [index - 10] })),
  }),
  "Unequal machines, and as many unplanned jobs again": (random) => ({
    members: UNEQUAL,
    noise: 0.3,
    jobs: spread(300, random).map((job, index) => ({ ...job, isUnplanned: index % 2 === 0 })),
  }),
  "The fast and the slow machines have changed places": (random) => ({
    members: UNEQUAL,
    today: members([3, 2, 1, 1]),
    noise: 0.3,
    jobs: spread(150, random),
  }),
};

/** Mulberry32. */
export function seeded(seed) {
  let state = seed;
  function next() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  return { next, normal: () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()) };
}
