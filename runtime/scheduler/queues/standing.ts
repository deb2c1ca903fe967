// Whether a queue is stopped or closed. That follows from its windows, the operators' orders and the time alone.
import { instantAt, localTime, parseTime } from "../../calendar/index.js";
import { field } from "../../definitions/index.js";
import type { DailyWindow, QueueDefinition } from "./schema.js";

export type Shutter = "stopped" | "closed";

/** An operator has shut it until further notice, or has lifted the window that ends at `liftedUntil`. */
export type ShutterOrder = { readonly by: string } | { readonly liftedUntil: number };
export type ShutterOrders = Readonly<Partial<Record<Shutter, ShutterOrder>>>;

export interface Shut {
  /** Null if it is a daily window. */
  readonly by: string | null;
  /** Null if no end is in sight. */
  readonly until: number | null;
}

export interface QueueStanding extends Record<Shutter, Shut | null> {
  /** When a window next begins or ends. */
  readonly nextAt: number | null;
}

const DAY = 86_400_000;

export function standingOf(queue: QueueDefinition, orders: ShutterOrders, zone: string, now: number): QueueStanding {
  const edges: number[] = [];
  const shut = (shutter: Shutter): Shut | null => {
    const order = orders[shutter];
    if (order && "by" in order) return { by: order.by, until: null };
    const span = nextSpan(field.toList(queue[shutter]), zone, now);
    if (!span) return null;
    const liftedUntil = order && now < order.liftedUntil ? order.liftedUntil : undefined;
    edges.push(liftedUntil ?? (span.from > now ? span.from : span.to));
    if (span.from > now || liftedUntil !== undefined) return null;
    return { by: null, until: span.to - now > DAY * 1.5 ? null : span.to };
  };
  return { stopped: shut("stopped"), closed: shut("closed"), nextAt: edges.length > 0 ? Math.min(...edges) : null };
}

/** The order that undoes a stop or a closing now. It lifts a window that has begun, but not the next. */
export function lifting(queue: QueueDefinition, shutter: Shutter, zone: string, now: number): ShutterOrder | undefined {
  const span = nextSpan(field.toList(queue[shutter]), zone, now);
  return span && span.from <= now ? { liftedUntil: Math.min(span.to, now + DAY) } : undefined;
}

/** The first that has not ended. Windows that touch or overlap are one. */
function nextSpan(
  windows: readonly DailyWindow[],
  zone: string,
  now: number,
): { from: number; to: number } | undefined {
  if (windows.length === 0) return undefined;
  const today = localTime(now, zone).day;
  const spans = windows.flatMap((window) => {
    const [from, to] = [parseTime(window.from) ?? 0, parseTime(window.to) ?? 0];
    return [today - 1, today, today + 1, today + 2].map((day) => {
      const [begins, ends] = [instantAt(day, from, zone), instantAt(to > from ? day : day + 1, to, zone)];
      // A gap in the clocks can push `from` past `to`. The window then keeps its length.
      return { from: begins, to: ends > begins ? ends : begins + ((to - from + DAY) % DAY) };
    });
  });
  const [first, ...later] = spans.filter(({ to }) => to > now).sort((a, b) => a.from - b.from);
  if (first) for (const { from, to } of later) if (from <= first.to) first.to = Math.max(first.to, to);
  return first;
}
