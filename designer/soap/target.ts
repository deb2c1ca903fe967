// Which operation of a WSDL a call means. As in the engine, a name can be left out where there is just one.
import type { WsdlField, WsdlOutline } from "../../runtime/protocol/index.js";
import { count } from "../ui/words.js";

export interface Names {
  readonly service: string;
  readonly port: string;
  readonly operation: string;
}

export interface Target {
  /** What there is to choose from, given the names before it. */
  readonly choices: Readonly<Record<keyof Names, readonly string[]>>;
  /** The operation, once it is certain. */
  readonly operation?: string;
  readonly service?: string;
  readonly address?: string;
  readonly fields?: readonly WsdlField[];
}

export function targetOf({ services }: WsdlOutline, names: Names): Target {
  let left = services.flatMap((service) =>
    service.ports.flatMap(({ name: port, address, operations }) =>
      operations.map(({ name: operation, fields }) => ({ service: service.name, port, operation, address, fields })),
    ),
  );
  const namesLeft = (key: keyof Names): string[] => [...new Set(left.map((each) => each[key]))];
  const only = (key: keyof Names | "address"): string | undefined =>
    new Set(left.map((each) => each[key])).size === 1 ? left[0]?.[key] : undefined;
  function narrow(key: keyof Names): string[] {
    const choices = namesLeft(key);
    if (names[key] !== "") left = left.filter((each) => each[key] === names[key]);
    return choices;
  }
  const choices = { service: narrow("service"), port: narrow("port"), operation: narrow("operation") };
  const [service, operation] = [only("service"), only("operation")];
  const fields = service !== undefined && operation !== undefined ? left[0]?.fields : undefined;
  return { choices, service, operation, address: only("address"), fields };
}

/** Such as "The service Payroll has 2 operations." One that several ports offer counts once. */
export function offerOf(outline: WsdlOutline): string {
  const { service, operation } = targetOf(outline, { service: "", port: "", operation: "" }).choices;
  if (service.length === 0) return "This WSDL has no SOAP operations.";
  const subject = service.length === 1 ? `The service ${service.join()} has` : `Its ${service.length} services have`;
  return `${subject} ${count(operation.length, "operation")}.`;
}
