export interface ServerEvent {
  readonly type: string;
  readonly data: string;
}

/** Reads server-sent events. One that the end of the stream cuts off is dropped. A comment calls `onLife` too. */
export async function* serverEvents(body: AsyncIterable<Uint8Array>, onLife: () => void): AsyncGenerator<ServerEvent> {
  const decoder = new TextDecoder();
  let unfinished = "";
  let type = "message";
  let data: string[] = [];
  for await (const chunk of body) {
    onLife();
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = unfinished + (lines[0] ?? "");
    unfinished = lines.pop() ?? "";
    for (const line of lines.map((each) => (each.endsWith("\r") ? each.slice(0, -1) : each))) {
      if (line === "") {
        if (data.length > 0) yield { type, data: data.join("\n") };
        [type, data] = ["message", []];
      }
      const [, field, value = ""] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
      if (field === "event") type = value;
      else if (field === "data") data.push(value);
    }
  }
}
