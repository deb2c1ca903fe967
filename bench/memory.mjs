import { COMMAND, node, scratch } from "./measure.mjs";

const LINES = `yes ${"0123456789".repeat(8)} | head -c 1073741824; echo; echo total=42`;
const ONE_LINE = "head -c 1073741824 /dev/zero | tr '\\0' x";
const RULE = { when: { line: { startsWith: "total=" } }, keep: { total: "line" } };

const CASES = [
  ["streamed", { command: LINES }, []],
  ["as one line", { command: ONE_LINE }, []],
  ["with --json", { command: LINES }, ["--json"]],
  [
    "with --json, a line rule and a password to mask",
    { command: LINES, rules: [RULE] },
    ["--json", "--set", "token=s3cret-token"],
  ],
];

export default async function* () {
  for (const [how, step, flags] of CASES) {
    const folder = scratch({
      "plugin.json": JSON.stringify({
        format: 1,
        name: "loud",
        connection: { token: { type: "password" } },
        steps: [step],
      }),
      "peak.cjs": 'process.on("exit", () => console.error(`peak=${process.resourceUsage().maxRSS}`));',
    });
    const { milliseconds, bytes, stderr } = await node(["-r", "./peak.cjs", COMMAND, "run", ".", ...flags], folder);
    yield {
      what: `peak memory for 1 GB of output, ${how}`,
      value: Number(/peak=(\d+)/.exec(stderr)[1]) / 1024,
      target: 200,
      unit: " MB",
      detail: `${(milliseconds / 1000).toFixed(1)} s, ${(bytes / 2 ** 20).toFixed(0)} MB printed`,
    };
  }
}
