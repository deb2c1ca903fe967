import { test } from "vitest";
import { outliveHosts } from "./mortal.js";

test("no machine is leaked or doubled by a host that freezes", { timeout: 120_000 }, () => outliveHosts("freezes"));
