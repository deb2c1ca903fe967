// What runs wait for. All who wait for a topic look again when it changes, but of a line only the first does.
import type { Subject } from "../../scheduler/index.js";

export const topics = {
  runsOf: ({ kind, name }: Subject): string => `runs ${kind}/${name}`,
  member: (outermost: string, { kind, name }: Subject): string => `member ${outermost} ${kind}/${name}`,
  event: (event: string, date: string): string => `event ${date} ${event}`,
  variable: (name: string): string => `variable ${name}`,
  enabled: ({ kind, name }: { kind: string; name: string }): string => `enabled ${kind}/${name}`,
  workers: "workers",
  size: (resource: string): string => `size ${resource}`,
};

export const lines = {
  resource: (name: string): string => `line resource/${name}`,
  turn: ({ kind, name }: Subject): string => `line ${kind}/${name}`,
};

export function isLine(topic: string): boolean {
  return topic.startsWith("line ");
}
