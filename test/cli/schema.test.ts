import { expect, it, vi } from "vitest";
import { schema } from "../../runtime/cli/commands/schema.js";

it.each(["connection", "job", "variables"])("prints the schema of a %s", (kind) => {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  schema(kind);
  const { properties, required } = JSON.parse(write.mock.calls[0][0]);
  write.mockRestore();
  expect([properties.kind.enum, required.includes("name")]).toEqual([[kind], true]);
});
