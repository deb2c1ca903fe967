import { expect, test } from "vitest";
import { loadPlugin, runPlugin } from "../../runtime/index.js";
import { azure, ec2, vmware } from "./clouds.js";
import { NEIGHBOUR, lifeCycle } from "./life-cycle.mjs";

test.each([
  ["ec2", ec2, 2],
  ["azure", azure, 4],
  ["vmware", vmware, 1],
])("%s takes a machine through its life, and leaves nothing of it", async (name, cloud, parts) => {
  const [plugin, { connection, settings, things }] = [await loadPlugin(name), await cloud()];
  const env = { AWS_EC2_METADATA_DISABLED: "true" };
  await lifeCycle(async (order) => {
    const result = await runPlugin(plugin, { connection, with: { ...settings, ...order }, env });
    expect(result.output).not.toMatch(/s3cret|t0ken|session-number/);
    return result;
  });
  expect(things()).toEqual(Array(parts).fill(NEIGHBOUR));
});
