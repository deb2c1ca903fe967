// Installs what is missing and builds what has changed, so that `npm start` and `npm test` work in a fresh clone.
// With the argument `packages` it only installs those.
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// As `prepare` this runs inside npm's own installation, whose tree must not be replaced from under it.
const installedByNpm = process.env.npm_lifecycle_event === "prepare" && existsSync("node_modules/esbuild");

whenChanged("node_modules/.jobwright-installed", ["package-lock.json"], () => {
  if (installedByNpm) return;
  // A global installation from a git URL hands its settings down, and they would send the tools elsewhere.
  const env = {
    ...process.env,
    npm_config_global: "false",
    npm_config_location: "project",
    npm_config_dry_run: "false",
  };
  delete env.npm_config_prefix;
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio: ["ignore", 2, 2], env });
});

if (process.argv[2] === "packages") process.exit();

// The one install script that is needed. It fetches SQLite for this machine, or compiles it. An installation from a git
// URL only builds here, and npm then does this where the package lands.
if (
  process.env.npm_lifecycle_event !== "prepare" &&
  !existsSync("node_modules/better-sqlite3/build/Release/better_sqlite3.node")
) {
  console.error("Setting up SQLite. If it has to be compiled, that takes a few minutes, once.");
  execSync("npm rebuild better-sqlite3", { stdio: ["ignore", 2, 2], env: { ...process.env, JOBS: "max" } });
}

const sources = ["runtime", "designer", "scripts"].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);
whenChanged("dist/.built", ["package-lock.json", ...sources], () => {
  execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: ["ignore", 2, 2] });
});

function whenChanged(stamp, files, action) {
  const hash = createHash("sha256");
  for (const file of files.sort()) if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  action();
  writeFileSync(stamp, digest);
}
