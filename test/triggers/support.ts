/** The variables of each run of `job` whose names start with `prefix`, without it. */
export async function firings(host, job, prefix) {
  const variables = async ({ id }) => (await host.ok("GET", `/runs/${id}/variables`)).items;
  return (await Promise.all((await host.runsOf(job)).map(variables))).map((items) =>
    Object.fromEntries(
      items.filter(({ name }) => name.startsWith(prefix)).map(({ name, value }) => [name.slice(prefix.length), value]),
    ),
  );
}

export async function statusOf(host, job) {
  return (await host.ok("GET", `/triggers?job=${job}`)).items[0];
}

export async function startsOf(host, job) {
  return (await host.runsOf(job)).map(({ createdAt }) => createdAt.slice(11, 19));
}
