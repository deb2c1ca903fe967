// What the content security policy asks of the page. It must be the first module of the page and of each worker.
import { config } from "zod/v4/core";

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(url: string): string | undefined }): unknown;
}

// Zod would try `new Function`.
config({ jitless: true });

// Our own workers may start. No rule makes markup from text, so the browser refuses every `innerHTML`.
(globalThis as { trustedTypes?: TrustedTypes }).trustedTypes?.createPolicy("default", {
  createScriptURL: (url) => (new URL(url, location.href).origin === location.origin ? url : undefined),
});
