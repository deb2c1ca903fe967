import { type ReactNode, useMemo, useState } from "react";
import type { AllocationPlan, PlanEntry, PlannedQueue } from "../../../runtime/protocol/index.js";
import { Segmented } from "../../ui/inputs.js";
import { clock, span } from "../../ui/time.js";
import { count, sentence } from "../../ui/words.js";
import { QueueLink } from "../parts.js";

const [MINUTE, HOUR] = [60_000, 3_600_000];
const STEPS = [5 * MINUTE, 10 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 24 * HOUR];
const TICKS_IN_VIEW = 12;
/** With more runs at once, the rows of a member get thinner and lose their names. */
const [ROW, MOST_FULL_ROWS] = [24, 6];
const TICK = new Intl.DateTimeFormat(undefined, { timeStyle: "short", hourCycle: "h23" });

interface Bar {
  readonly entry: PlanEntry;
  readonly start: number;
  readonly end: number;
  readonly row: number;
}

/** Each goes in the first row that is free. */
function barsOf(entries: readonly PlanEntry[]): Bar[] {
  const ends: number[] = [];
  return entries
    .map((entry) => ({ entry, start: Date.parse(entry.start), end: Date.parse(entry.end) }))
    .sort((a, b) => a.start - b.start)
    .map((bar) => {
      const free = ends.findIndex((end) => end <= bar.start);
      const row = free < 0 ? ends.length : free;
      ends[row] = Math.max(bar.end, bar.start + 1);
      return { ...bar, row };
    });
}

interface TimelineProps {
  readonly plan: AllocationPlan;
  readonly queue: PlannedQueue;
  readonly entries: readonly PlanEntry[];
  readonly onChoose?: (entry: PlanEntry) => void;
}

/** A picture of the table below it, which is the way for a keyboard. */
export function Timeline({ plan, queue, entries, onChoose }: TimelineProps): ReactNode {
  const [zoom, setZoom] = useState<"1" | "4" | "16">("1");
  const lanes = useMemo(
    () =>
      queue.members.map((member) => ({
        ...member,
        bars: barsOf(entries.filter((each) => each.member === member.name)),
      })),
    [queue, entries],
  );
  const [bars, dayStart] = [lanes.flatMap((lane) => lane.bars), Date.parse(plan.from)];
  // The hours that have work, counted from the day's start, so that they are whole in every zone.
  const earliest = bars.length > 0 ? Math.min(...bars.map(({ start }) => start)) : dayStart;
  const first = dayStart + Math.floor((earliest - dayStart) / HOUR) * HOUR;
  const last = bars.length > 0 ? Math.max(...bars.map(({ end }) => end)) : Date.parse(plan.to);
  const length = Math.max(Math.ceil((last - first) / HOUR), 1) * HOUR;
  const step = STEPS.find((each) => length / each <= TICKS_IN_VIEW * Number(zoom)) ?? length;
  const ticks = Array.from({ length: Math.ceil(length / step) }, (_, index) => first + index * step);
  const percent = (time: number): string => `${(100 * time) / length}%`;
  const now = Date.now() - first;
  return (
    <section className="card flush" aria-label="Timeline">
      <div className="row wrap plan-key">
        <h2 className="grow">
          <QueueLink name={queue.name} />
        </h2>
        <i className="plan-bar info" /> Planned <i className="plan-bar warning" /> Overridden
        <i className="plan-bar neutral" /> Fixed to its member
        <Segmented
          small
          label="Zoom"
          value={zoom}
          options={[
            ["1", "Fit"],
            ["4", "4×"],
            ["16", "16×"],
          ]}
          onChange={setZoom}
        />
      </div>
      <div className="scroll" tabIndex={0} role="group" aria-label="The day of each member">
        <div className="plan-lanes" style={{ width: `${zoom}00%` }}>
          <div className="plan-name" />
          <div className="plan-axis" aria-hidden>
            {ticks.map((tick) => (
              <span key={tick} style={{ left: percent(tick - first) }}>
                {TICK.format(tick)}
              </span>
            ))}
          </div>
          {lanes.map(({ name, limit, leftOut, bars: own }) => {
            const rows = own.reduce((most, { row }) => Math.max(most, row + 1), 1);
            const height = Math.min(ROW, (ROW * MOST_FULL_ROWS) / rows);
            return [
              <div key={name} className="plan-name">
                <strong>{name}</strong>
                <p className="help">
                  {leftOut === null
                    ? `${count(own.length, "start")}${limit === null ? "" : `, ${limit} at once`}`
                    : sentence(`left out: ${leftOut}`)}
                </p>
              </div>,
              <div
                key={`${name}/bars`}
                className="plan-lane"
                style={{ minHeight: rows * height + 14, backgroundSize: `${percent(step)} 100%` }}
                aria-hidden
              >
                {own.map(({ entry, start, end, row }) => (
                  <i
                    key={`${entry.job} ${entry.at}`}
                    className={`plan-bar ${entry.fixed ? "neutral" : entry.override ? "warning" : "info"}`}
                    style={{
                      left: percent(start - first),
                      width: percent(end - start),
                      top: 8 + row * height,
                      height: Math.max(height - 2, 1),
                    }}
                    title={`${entry.job}\n${clock(start)}, for ${span(end - start)}`}
                    data-choosable={(onChoose && !entry.fixed) || undefined}
                    onClick={() => entry.fixed || onChoose?.(entry)}
                  >
                    {height === ROW && (Number(zoom) * (end - start)) / length > 0.035 && (
                      <span>{entry.job.split("/").at(-1)}</span>
                    )}
                  </i>
                ))}
                {now > 0 && now < length && <b className="plan-now" style={{ left: percent(now) }} title="Now" />}
              </div>,
            ];
          })}
        </div>
      </div>
    </section>
  );
}
