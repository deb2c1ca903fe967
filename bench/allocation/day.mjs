// One day of a queue, on a clock that jumps. Runs wait in the order of their coming, and one that cannot start lets others by.

/**
 * `choose(job, free, waited, room)` gives `{ member }` by its index, or `{ patience }`: the wait after which to ask again.
 * Gives each job's `{ member, ready, start, end }`.
 */
export function playDay(members, jobs, lengths, choose) {
  const runs = jobs.map(({ at, after = [] }) => ({ ready: after.length === 0 ? at : Infinity }));
  const [all, room] = [[...members.keys()], members.map(({ limit }) => limit)];
  const byReadiness = (a, b) => runs[a].ready - runs[b].ready || a - b;
  const line = [...jobs.keys()].sort(byReadiness);
  let running = [];

  function start(index, member, now) {
    Object.assign(runs[index], { member, start: now, end: now + Math.ceil(lengths[index] * members[member].pace) });
    running.push(index);
    room[member]--;
  }
  function end(index, now) {
    room[runs[index].member]++;
    const isFreed = ({ after }) => after?.includes(index) && after.every((each) => runs[each].end <= now);
    const freed = line.filter((each) => isFreed(jobs[each]));
    for (const each of freed) runs[each].ready = Math.max(jobs[each].at, now);
    if (freed.length > 0) line.sort(byReadiness);
  }

  for (let now = 0; line.length > 0;) {
    for (const index of running) if (runs[index].end <= now) end(index, now);
    running = running.filter((index) => runs[index].end > now);
    let [next, place] = [Infinity, 0];
    while (runs[line[place]]?.ready <= now) {
      const index = line[place];
      const free = (jobs[index].only ?? all).filter((member) => room[member] > 0);
      const { member, patience = Infinity } = free.length > 0 ? choose(index, free, now - runs[index].ready, room) : {};
      next = Math.min(next, runs[index].ready + patience);
      if (member === undefined) place++;
      else start(line.splice(place, 1)[0], member, now);
    }
    now = Math.min(next, runs[line[place]]?.ready ?? Infinity, ...running.map((index) => runs[index].end));
  }
  return runs;
}
