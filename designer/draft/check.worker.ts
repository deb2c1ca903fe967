import "../app/policy.js";
import { checkText } from "./check.js";

addEventListener("message", ({ data }: MessageEvent<string>) => postMessage(checkText(data)));
