import { againstBareNode, scratch } from "./measure.mjs";

export default async function* () {
  const folder = scratch({ "plugin.yaml": "format: 1\nname: hello\nsteps:\n  - command: echo hello\n" });
  yield againstBareNode("run of a one-command plug-in", 6, 31, ["run", "plugin.yaml"], folder);
}
