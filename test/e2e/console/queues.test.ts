import { expect, test } from "vitest";
import { PROVIDER, connection, fakeCloud, managed } from "../../machines/support.js";
import { eventually, inspect, logIn } from "../../support/browser.js";
import { startHost } from "../../support/host.js";
import { service } from "../../support/service.js";
import { emptyDatabase } from "../../support/store.js";

const document = (kind, name, keys) => JSON.stringify({ kind, name, ...keys });
const job = (name, keys) => document("job", name, { command: "true", queue: "payroll", ...keys });

test("an operator finds why a job waits, stops and starts its queue, and overrides the plan", async () => {
  const host = await startHost();
  const page = await logIn(host, { name: "olga", role: "operator", path: "/queues" });
  const link = (name) => page.getByRole("link", { name, exact: true }).first();
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  const dialog = page.getByRole("dialog");
  await page.getByText("There are no queues").waitFor();

  await host.apply(
    document("queue", "pay-1", { limit: 2, characteristics: { ledger: "<b>emea</b>" } }),
    document("queue", "pay-2", { limit: 1 }),
    document("queue", "pay-3", { worker: "away" }),
    document("queue", "payroll", {
      description: "Wages and tax",
      members: ["pay-1", "pay-2", "pay-3"],
      heuristic: true,
    }),
    job("slow", { command: "sleep 600" }),
    job("picky", { requires: { ledger: "apac" } }),
    job("backup", { queue: "pay-1", schedule: { at: "02:05" } }),
    ...["north", "south", "east", "west"].map((name) => job(`wages/${name}`, { schedule: { at: ["02:00", "02:30"] } })),
  );
  const slow = await host.submit({ job: "slow" });
  const picky = await host.submit({ job: "picky" });
  await page
    .getByRole("row", { name: /^pay-3/ })
    .getByText("Awaits its worker")
    .waitFor();
  await inspect(page, "queues");

  await page.goto(`/runs/${picky.id}`);
  await link("Go to the queue").click();
  await page.getByRole("table", { name: "Waiting" }).getByText('ledger is "apac"').waitFor();
  await page.getByRole("table", { name: "Members" }).getByText("<b>emea</b>").waitFor();
  await press("Stop");
  await dialog.getByLabel("Why").fill("Patching");
  await press("Stop the queue", dialog);
  await page.getByText("Stopped by olga").waitFor();
  await inspect(page, "queue");
  await press("Start");
  await press("Start the queue", dialog);
  await press("Reset");
  await press("Reset", dialog);
  await eventually(() => page.getByRole("region", { name: "Counters" }).textContent()).toContain("Dispatched0");

  await link("slow").click();
  const details = page.getByRole("region", { name: "Details" });
  await details.getByRole("link", { name: "payroll" }).waitFor();
  await details.getByRole("link", { name: (await host.get(slow.id)).worker, exact: true }).click();
  await page.getByRole("table", { name: "Runs" }).getByText("slow").waitFor();
  await inspect(page, "worker");
  await link("Workers").click();
  await page.getByText("Host, on duty").waitFor();
  await inspect(page, "workers");

  await page.goto("/plan?day=tomorrow");
  await page.getByRole("button", { name: /^Plan (now|anew)$/ }).click();
  await page.getByRole("button", { name: "Override wages/north" }).first().click();
  await dialog.getByLabel("Member").selectOption("pay-2");
  await inspect(page, "plan-override");
  await press("Save", dialog);
  await page.getByText("Chosen by olga").waitFor();
  await host.apply(job("wages/south", { schedule: { at: "02:45" } }));
  await page.getByText('the job "wages/south" has changed').waitFor();
  await inspect(page, "plan");
  await press("Plan anew");
  await eventually(() => page.getByText("This plan is stale").count()).toBe(0);
  expect(await page.getByText("Chosen by olga").count()).toBe(1);
  await host.act(slow.id, "abort");
});

test("an administrator sets a managed queue's number, terminates a machine and edits the queue", async () => {
  const cloud = fakeCloud(Date.now, 0);
  const provider = await service(async ({ url }) => {
    const { body } = await cloud.transport({ url: `http://cloud.test${url}` });
    return { json: JSON.parse(await body.text()) };
  });
  const host = await startHost({ env: { JOBWRIGHT_DATABASE: await emptyDatabase("postgres") } });
  await host.apply(PROVIDER.replace("http://cloud.test", provider.url), connection(), managed({ machines: 1 }));
  const page = await logIn(host, { name: "ada", role: "admin", path: "/queues/burst" });
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  const [dialog, ends] = [page.getByRole("dialog"), page.getByRole("button", { name: /^Terminate burst/ })];

  await press("Change the number");
  await dialog.getByLabel("Machines").fill("two");
  await dialog.getByText("a whole number").waitFor();
  await dialog.getByLabel("Machines").fill("2");
  await press("Change", dialog);
  await page.getByText("Its document asks for 1.").waitFor();
  await eventually(() => ends.count()).toBe(2);
  await inspect(page, "managed");
  await ends.first().click();
  await press("Terminate", dialog);
  await eventually(() => cloud.count("terminate")).toBeGreaterThan(0);

  await page.getByRole("link", { name: "Document", exact: true }).click();
  await page.getByLabel("Requested machines").waitFor();
  await inspect(page, "managed-editor");
  await host.apply(document("queue", "a"), document("queue", "pool", { members: ["a"], heuristic: true }));
  await page.goto("/documents/queue/pool");
  await page.getByLabel("Plan each day ahead").waitFor();
  await inspect(page, "queue-editor");
});
