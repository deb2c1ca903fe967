import { resolve } from "node:path";

/**
 * An esbuild plug-in that loads each of `modules` when one of its exports is first called. The core is synchronous and
 * cannot wait for an import, but Node can require an ES module. Each must be an entry point, and export only functions.
 */
export function onFirstCall(modules) {
  const names = new Map(Object.entries(modules).map(([name, file]) => [resolve(file), name]));
  return {
    name: "on-first-call",
    setup(build) {
      build.onResolve({ filter: /^\..*\.js$/ }, ({ kind, path, resolveDir, namespace }) => {
        if (namespace === "deferred") return { external: true };
        const file = resolve(resolveDir, path.replace(/\.js$/, ".ts"));
        return kind !== "entry-point" && names.has(file) ? { namespace: "deferred", path: names.get(file) } : undefined;
      });
      build.onLoad({ namespace: "deferred", filter: /./ }, async ({ path: name }) => {
        const { metafile } = await build.esbuild.build({
          entryPoints: [modules[name]],
          format: "esm",
          write: false,
          metafile: true,
        });
        const stubs = Object.values(metafile.outputs)[0].exports.map(
          (each) => `export const ${each} = (...args) => (loaded ??= require("./${name}.js")).${each}(...args);`,
        );
        return { contents: ["let loaded;", ...stubs].join("\n") };
      });
    },
  };
}
