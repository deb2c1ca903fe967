import { createServer } from "node:http";
import express from "express";
import { expect, test } from "vitest";
import { designerPages } from "../../runtime/api/pages.js";
import { listen } from "../support/service.js";

async function pages() {
  const port = await listen(createServer(express().use(designerPages())));
  return (path, headers) => fetch(`http://127.0.0.1:${port}${path}`, { headers });
}

test("every address of the designer gives its page, under a policy that allows only the host's own scripts", async () => {
  const get = await pages();
  for (const path of ["/", "/setup", "/plugins/a%2Fb/yaml", "/connections?plugin=a"]) {
    const response = await get(path, { accept: "text/html" });
    expect(await response.text()).toContain('<div id="root">');
    expect(response.headers.get("content-security-policy")).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'; require-trusted-types-for 'script'$/,
    );
  }
  expect((await get("/plugins/a")).status, "a program that left out the API's root").toBe(404);
});

test("its files are compressed if asked, can be kept for ever, and are all that can be read", async () => {
  const get = await pages();
  const [script] = /\/assets\/[^"]+\.js/.exec(await (await get("/")).text());
  const [zipped, plain] = [await get(script), await get(script, { "accept-encoding": "identity" })];
  expect([zipped, plain].map(({ headers }) => headers.get("content-encoding"))).toEqual(["gzip", null]);
  expect(zipped.headers.get("cache-control")).toContain("immutable");
  expect(await zipped.text()).toBe(await plain.text());
  for (const path of ["/assets/none.js", "/assets/..%2F..%2F..%2Fpackage.json", "/assets/"])
    expect((await get(path)).status, path).toBe(404);
});
