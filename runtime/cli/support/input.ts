// What comes through standard input.
import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { systemCause } from "../../calls/index.js";
import { decodeFile, documentTooLarge, printable } from "../../definitions/index.js";
import { asInput, fileProblem } from "../../runner/index.js";
import { badFlag } from "./host-client.js";

export const STANDARD_INPUT = "(standard input)";
const LARGEST_PASSWORD = 64 * 1024;

export async function readStandardInput(limit: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limit) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileProblem(STANDARD_INPUT, `it cannot be read: ${systemCause(error)}`);
  }
  if (size > limit) throw fileProblem(STANDARD_INPUT, documentTooLarge(limit).message);
  return Buffer.concat(chunks);
}

/** Never from a flag, which the machine's other users could read. */
export async function readPassword(user: string): Promise<string> {
  const password = process.stdin.isTTY ? await askTwice(user) : await readLine();
  if (password === "") throw badFlag("no password was given", "To change only the role, add --keep-password.");
  return password;
}

async function readLine(): Promise<string> {
  const bytes = await readStandardInput(LARGEST_PASSWORD);
  const line = asInput(() => decodeFile(bytes)).replace(/\n+$/, "");
  if (line.includes("\n")) throw badFlag("standard input must hold just the password, on one line");
  return line;
}

async function askTwice(user: string): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  // While the keys are read one by one, Ctrl-C is just a key.
  terminal.on("SIGINT", () => {
    terminal.close();
    process.kill(process.pid, "SIGINT");
  });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (question: string): Promise<string> => {
    process.stderr.write(question);
    const line = await lines.next();
    process.stderr.write("\n");
    return line.done ? "" : line.value;
  };
  try {
    const password = await ask(`Password for ${printable(user)}: `);
    if (password !== "" && password !== (await ask("Once more: "))) throw badFlag("the two passwords differ");
    return password;
  } finally {
    terminal.close();
  }
}
