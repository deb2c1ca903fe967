// Runs the scvmm plug-in's script in real PowerShell, against stand-ins for VMM's cmdlets, WinRM and SSH. No socket opens.
// The tests do not install PowerShell, so this is run by hand after a build:
//   node test/providers/scvmm/try.mjs /path/to/pwsh
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runPlugin } from "../../../dist/library/index.js";
import { MACHINE, NEIGHBOUR, lifeCycle } from "../life-cycle.mjs";

const [home, here] = [mkdtempSync(join(tmpdir(), "jobwright-vmm-")), import.meta.dirname];
process.on("exit", () => rmSync(home, { recursive: true }));
const env = {
  PATH: `${here}/bin:${process.env.PATH}`,
  HOME: home,
  REAL_PWSH: process.argv[2],
  DOTNET_ROOT: process.env.DOTNET_ROOT ?? "",
  PSModulePath: here,
  VMM: mkdtempSync(join(home, "vmm-")),
  POWERSHELL_TELEMETRY_OPTOUT: "1",
  POWERSHELL_UPDATECHECK: "Off",
};
const settings = { template: `Zürich's "worker" $(exit 3)`, host: "hv1" };
const over = (connection) => (order) =>
  runPlugin("scvmm", {
    connection: { server: "127.0.0.1", port: 1, user: "jobs", ...connection },
    with: { ...settings, ...order },
    env,
  });
const [winrm, ssh] = [over({ password: "s3cret 'word" }), over({ transport: "ssh" })];

await lifeCycle(winrm);
assert.deepEqual(readdirSync(env.VMM).sort(), [`${NEIGHBOUR}.vhdx`, `${NEIGHBOUR}.vm`]);
assert.match((await over({ password: "wrong" })({ machine: MACHINE })).reason, /Access is denied/);
assert.equal((await ssh({ action: "create", machine: MACHINE })).status, "ok");
writeFileSync(join(env.VMM, `${MACHINE}.vm`), "UpdateFailed");
assert.equal((await ssh({ action: "find", machine: MACHINE })).parameters.state, "stopped");
assert.match((await ssh({ action: "create", machine: "other", template: "Genève" })).reason, /called Genève/);
console.log("The life cycle is whole.");
