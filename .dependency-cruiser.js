// A folder imports only from those before it, and only through their index.ts.
const pure = [
  "definitions",
  "calendar",
  "expressions",
  "rules",
  "pipeline",
  "scheduler",
  "convert",
  "documents",
  "protocol",
  "forecast",
];
const layers = [...pure, "calls", "runner", "testkit", "client", "keeper", "store", "host", "api", "supervisor", "cli"];
const within = (folders) => `^runtime/(${folders.join("|")})/`;

export default {
  forbidden: [
    ...layers.slice(0, -1).map((layer, index) => ({
      name: `${layer}-imports-only-earlier-folders`,
      severity: "error",
      from: { path: within([layer]) },
      to: { path: within(layers.slice(index + 1)) },
    })),
    {
      name: "other-folders-only-through-their-index",
      severity: "error",
      from: { path: "^runtime/([^/]+)" },
      to: { path: "^runtime/[^/]+/", pathNot: ["^runtime/$1/", "^runtime/[^/]+/index\\.ts$"] },
    },
    {
      name: "the-core-does-no-io",
      severity: "error",
      from: { path: within(pure) },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "the-designer-imports-only-the-core",
      severity: "error",
      from: { path: "^designer/" },
      to: { path: "^runtime/", pathNot: `${within(pure)}index\\.ts$` },
    },
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
  ],
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
