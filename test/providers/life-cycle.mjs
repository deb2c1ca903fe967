import assert from "node:assert/strict";

const prefix = "burst-k3x9qa2m-";
export const [MACHINE, NEIGHBOUR] = [`${prefix}f7w2c`, `${prefix}g8x3d`];

/** Takes a machine through its life, with each action twice, beside another that must stay. `run` gives a job's result. */
export async function lifeCycle(run) {
  async function ask(action, machine = MACHINE) {
    const { status, output, reason, parameters } = await run({ action, machine, prefix });
    assert.equal(status, "ok", `${action}: ${reason}\n${output}`);
    return parameters;
  }
  const state = async (machine) => (await ask("find", machine)).state.split(" ")[0];
  const listed = async () => JSON.parse((await ask("list", "")).machines ?? "[]").sort();

  assert.deepEqual([await state(), await listed()], ["missing", []]);
  await ask("create", NEIGHBOUR);
  const { reference } = await ask("create");
  assert.ok(reference);
  assert.equal((await ask("create")).reference, reference);
  assert.deepEqual(await listed(), [MACHINE, NEIGHBOUR]);
  for (const [action, result] of [
    ["start", "running"],
    ["stop", "stopped"],
    ["start", "running"],
    ["terminate", "missing"],
  ]) {
    await ask(action);
    await ask(action);
    assert.equal(await state(), result);
  }
  assert.deepEqual(await listed(), [NEIGHBOUR]);
}
