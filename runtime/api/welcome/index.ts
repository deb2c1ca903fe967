import { createHash } from "node:crypto";
import { Router } from "express";
import { MARKUP } from "./markup.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

const PAGE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Jobwright</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>${MARKUP}<script type="module">${SCRIPT}</script></body>
</html>
`;

/** One page, the same for everyone, that sets up the first administrator, logs in and makes a token. */
export function welcomePages(): Router {
  const only = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${only(SCRIPT)}`,
    `style-src ${only(STYLE)}`,
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ];
  const headers = {
    "content-security-policy": policy.join("; "),
    "cross-origin-opener-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    // The back button must not bring a token back.
    "cache-control": "no-store",
  };
  return Router().get(["/", "/setup"], (_request, response) => {
    response.set(headers).type("html").send(PAGE);
  });
}
