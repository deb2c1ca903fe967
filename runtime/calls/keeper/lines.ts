import type { Readable, Writable } from "node:stream";

/** A last line without its end is dropped: its writer died in the middle of it. */
export function readLines(source: Readable, take: (line: string) => void): void {
  let open = "";
  source.setEncoding("utf8").on("data", (text: string) => {
    const lines = text.split("\n");
    lines[0] = open + (lines[0] ?? "");
    open = lines.pop() ?? "";
    for (const line of lines) take(line);
  });
}

/** Gives a function that sends a message as a line of JSON. Those of one turn share a write, and equal ones a line. */
export function messageWriter(sink: Writable): (message: object) => void {
  const waiting = new Set<string>();
  function flush(): void {
    if (sink.writableNeedDrain) return void sink.once("drain", flush);
    if (sink.writable) sink.write([...waiting].join(""));
    waiting.clear();
  }
  sink.on("error", () => undefined);
  return (message) => {
    if (!sink.writable) return;
    if (waiting.size === 0) setImmediate(flush);
    waiting.add(`${JSON.stringify(message)}\n`);
  };
}
