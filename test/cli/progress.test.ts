import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { displayFor } from "../../runtime/cli/support/progress.js";

function terminal() {
  vi.useFakeTimers({ now: 0 });
  vi.stubEnv("TERM", "xterm");
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  let written = "";
  const display = displayFor({ isTTY: true, write: (text) => (written += text) });
  // A carriage return starts its line again, as the erasing that follows it does.
  const screen = () =>
    stripVTControlCharacters(written)
      .split("\n")
      .map((line) => line.split("\r").at(-1));
  return { display, screen };
}

test("a wait shows its elapsed time and last state, and equal polls show once", () => {
  const { display, screen } = terminal();
  display.onEvent({ type: "step-started", step: "Export" });
  for (const state of ["queued", "queued", "running", "running"]) {
    display.onOutput(`> GET /7\n< 200\n${state}\n`);
    display.onEvent({
      type: "waiting",
      step: "Export",
      since: 0,
      until: Date.now() + 30_000,
      why: "for the next poll",
      shown: { State: state },
    });
    vi.advanceTimersByTime(20_000);
  }
  expect(screen()).toEqual([
    "▶ Export",
    ...["> GET /7", "< 200", "queued", "> GET /7", "< 200", "running"],
    "⠋ Export · 1m20s · State: running · waiting 10s for the next poll",
  ]);

  display.onEvent({ type: "step-ended", step: "Export", status: "ok", reason: "done" });
  display.onEvent({ type: "step-ended", step: "post", status: "skipped", reason: "its condition does not hold" });
  display.close();
  expect(screen().slice(-3)).toEqual(["✓ Export 1m20s", "– post its condition does not hold", ""]);
  expect(vi.getTimerCount()).toBe(0);
});
