import { closeSync, openSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { partFile, readState, writeHeader } from "../../runtime/calls/index.js";
import { OutputLog } from "../../runtime/calls/keeper/output-log.js";
import { SpoolReader, keptBody } from "../../runtime/keeper/spool-reader.js";
import { folder } from "../support/folder.js";

const disk = vi.hoisted(() => ({ room: Infinity, code: "ENOSPC" }));

vi.mock("node:fs", async (original) => {
  const fs = await original();
  function writeSync(file, bytes, offset, length, position) {
    if (disk.room === 0) throw Object.assign(new Error(disk.code), { code: disk.code });
    const written = fs.writeSync(file, bytes, offset, Math.min(length, disk.room), position);
    disk.room -= written;
    return written;
  }
  return { ...fs, writeSync };
});

function open() {
  Object.assign(disk, { room: Infinity, code: "ENOSPC" });
  const dir = folder();
  const record = openSync(partFile(dir, "c"), "w+");
  onTestFinished(() => closeSync(record));
  writeHeader(record, {});
  const failed = vi.fn();
  const log = new OutputLog(dir, { start: "c", half: 4000, body: 1e6 }, record, { written: () => undefined, failed });
  return { dir, record, log, failed };
}

test.each([0, 5, 1500, 4500, 5500])("nothing is lost when the disk is full after %i bytes", async (room) => {
  const { dir, record, log, failed } = open();
  const text = Array.from({ length: 1400 }, (_, number) => `${number}\n`).join("");
  disk.room = room;
  log.add("stdout", Buffer.from(text));
  expect(log.busy).toBeDefined();
  disk.room = Infinity;
  await log.busy;
  const { body } = log.close();

  const reader = new SpoolReader(dir, "c", record);
  let read = "";
  for (let frames; (frames = reader.next(readState(record))).length > 0;) read += frames.map((f) => f.bytes).join("");
  reader.close();
  expect([read, keptBody(dir, "c", body, 1e6).text(), failed.mock.calls]).toEqual([text, text, []]);
});

test("a broken disk is not waited for", () => {
  const { log, failed } = open();
  Object.assign(disk, { room: 0, code: "EIO" });
  log.add("stderr", Buffer.from("a"));
  expect([log.busy, failed.mock.calls[0][0].code]).toEqual([undefined, "EIO"]);
});
