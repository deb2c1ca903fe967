import { Refusal } from "../../definitions/index.js";
import type { Driver, StoreOptions } from "../driver.js";
import { openDriver } from "../open.js";

/** Whatever the database itself objects to comes as a Refusal that starts with `failure`. */
export async function usingDriver<T>(
  options: StoreOptions,
  failure: string,
  work: (driver: Driver) => Promise<T>,
): Promise<T> {
  const driver = await openDriver(options);
  try {
    return await work(driver);
  } catch (error) {
    const reported = error instanceof Error && (error.name === "SqliteError" || "severity" in error);
    if (error instanceof Refusal || !(reported || driver.outageOf(error))) throw error;
    throw new Refusal(`${failure}: ${(error as Error).message}`);
  } finally {
    await driver.close();
  }
}
