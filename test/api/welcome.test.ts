import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { Script } from "node:vm";
import express from "express";
import { expect, test } from "vitest";
import { welcomePages } from "../../runtime/api/welcome/index.js";
import { listen } from "../support/service.js";

test.each(["/", "/setup"])("%s is a page whose policy allows just its own script and style", async (path) => {
  const response = await fetch(`http://127.0.0.1:${await listen(createServer(express().use(welcomePages())))}${path}`);
  const [page, policy] = [await response.text(), response.headers.get("content-security-policy")];
  const [script, style] = [/<script type="module">(.*)<\/script>/s, /<style>(.*)<\/style>/s].map(
    (tag) => tag.exec(page)[1],
  );
  const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  expect(policy).toContain(`default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)};`);
  expect(page).not.toMatch(/https?:\/\//);
  expect(() => new Script(script)).not.toThrow();
  for (const [, id] of script.matchAll(/"#([\w-]+)/g)) expect(page).toContain(`id="${id}"`);
});
