// Small clouds on loopback. Each has `things`, the names of all that would be billed, and loses its answer to the first creation.
import { service } from "../support/service.js";

function losingOnce() {
  let isLost = false;
  return ({ response }, reply) => (isLost ? reply : ((isLost = true), void response.destroy()));
}

export async function ec2() {
  const [instances, volumes, lose] = [new Map(), new Map(), losingOnce()];
  const xml = (action, inner = "", status = 200) => ({
    status,
    headers: { "content-type": "text/xml" },
    body: `<${action}Response xmlns="http://ec2.amazonaws.com/doc/2016-11-15/">${inner}</${action}Response>`,
  });
  const error = (code) => xml("", `<Errors><Error><Code>${code}</Code><Message>No</Message></Error></Errors>`, 400);
  const described = ({ id, state, name }) =>
    `<instancesSet><item><instanceId>${id}</instanceId><instanceState><name>${state}</name></instanceState>
     <tagSet><item><key>jobwright:machine</key><value>${name}</value></item></tagSet></item></instancesSet>`;
  const { url } = await service((request) => {
    if (!request.headers.authorization?.includes("Credential=AKIDTEST/")) return error("AuthFailure");
    const form = Object.fromEntries(new URLSearchParams(request.body));
    const { Action, ClientToken } = form;
    const fits = ({ name }) => new RegExp(`^${form["Filter.1.Value.1"].replace("*", ".*")}$`).test(name);
    const all = [...instances.values()];
    if (Action === "DescribeInstances") {
      const items = all.filter(fits).map((each) => `<item>${described(each)}</item>`);
      return xml(Action, `<reservationSet>${items.join("")}</reservationSet>`);
    }
    if (Action === "DescribeVolumes") {
      const items = [...volumes.values()]
        .filter(fits)
        .map(({ id }) => `<item><volumeId>${id}</volumeId><status>available</status></item>`);
      return xml(Action, `<volumeSet>${items.join("")}</volumeSet>`);
    }
    if (Action === "DeleteVolume") return volumes.delete(form.VolumeId) ? xml(Action) : error("InvalidVolume.NotFound");
    if (Action === "RunInstances") {
      let made = all.find(({ token }) => token === ClientToken);
      if (!made) {
        const id = instances.size;
        made = { id: `i-${id}`, token: ClientToken, state: "running", name: form["TagSpecification.1.Tag.1.Value"] };
        instances.set(made.id, made);
        volumes.set(`vol-${id}`, { id: `vol-${id}`, name: form["TagSpecification.2.Tag.1.Value"] });
      }
      return lose(request, xml(Action, described(made)));
    }
    const instance = instances.get(form["InstanceId.1"]);
    if (!instance || instance.state === "terminated") return error("IncorrectInstanceState");
    instance.state = { StartInstances: "running", StopInstances: "stopped", TerminateInstances: "terminated" }[Action];
    return xml(Action);
  });
  return {
    connection: { url, region: "eu-west-1", accessKey: "AKIDTEST", secretKey: "s3cret-word" },
    settings: { image: "ami-1", instanceType: "t3.small", subnets: ["subnet-a", "subnet-b"] },
    things: () =>
      [...instances.values(), ...volumes.values()]
        .filter(({ state }) => state !== "terminated")
        .map(({ name }) => name),
  };
}

export async function azure() {
  const [resources, lose] = [new Map(), losingOnce()];
  const group = "/subscriptions/s/resourceGroups/g";
  const error = (status, code) => ({ status, json: { error: { code, message: "No" } } });
  function add(type, name, more) {
    const id = `${group}/providers/Microsoft.${type}/${name}`;
    resources.set(id, { id, name, type: `Microsoft.${type}`, ...more });
    return id;
  }
  const power = (state) => ({
    provisioningState: "Succeeded",
    instanceView: { statuses: [{ code: `PowerState/${state}` }] },
  });
  const { url } = await service((request) => {
    const { method, headers, body } = request;
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    if (pathname === "/t/oauth2/v2.0/token")
      return body.includes("s3cret-word") ? { json: { access_token: "the-t0ken" } } : error(401, "invalid_client");
    if (headers.authorization !== "Bearer the-t0ken") return error(401, "InvalidAuthenticationToken");
    if (!searchParams.has("api-version")) return error(400, "MissingApiVersionParameter");
    const all = [...resources.values()];
    if (pathname === `${group}/resources`) {
      const [, part] = /^substringof\('(.+)', name\)$/.exec(searchParams.get("$filter"));
      return { json: { value: all.filter(({ name }) => name.includes(part)) } };
    }
    if (pathname.endsWith("/virtualMachines")) return { json: { value: all.filter(({ properties }) => properties) } };
    const [, id, name, verb] = /^(.*?\/([^/]+))(?:\/(start|deallocate))?$/.exec(pathname);
    const found = resources.get(id);
    if (method === "PUT" && id.includes("/networkInterfaces/"))
      return { json: { id: add("Network/networkInterfaces", name), properties: { provisioningState: "Succeeded" } } };
    if (method === "PUT") {
      const { storageProfile, networkProfile } = JSON.parse(body).properties;
      const [nic] = networkProfile.networkInterfaces;
      add("Compute/disks", `${name}_lun_0_2_4f1c`);
      const owned = [
        [add("Compute/disks", storageProfile.osDisk.name), storageProfile.osDisk],
        [nic.id, nic.properties],
      ].flatMap(([part, { deleteOption }]) => (deleteOption === "Delete" ? part : []));
      add("Compute/virtualMachines", name, { owned, properties: power("running") });
      return lose(request, { status: found ? 200 : 201, json: { id } });
    }
    if (method === "DELETE") {
      for (const each of [id, ...(found?.owned ?? [])]) resources.delete(each);
      return { status: found ? 202 : 204 };
    }
    if (!found) return error(404, "ResourceNotFound");
    if (!verb) return { json: found };
    found.properties = power(verb === "start" ? "running" : "deallocated");
    return { status: 202 };
  });
  return {
    connection: {
      url,
      loginUrl: url,
      tenant: "t",
      clientId: "c",
      clientSecret: "s3cret-word",
      subscription: "s",
      resourceGroup: "g",
    },
    settings: { location: "westeurope", size: "Standard_B2s", image: "/images/worker", network: "batch" },
    things: () => Array.from(resources.values(), ({ name }) => name.split("_")[0]),
  };
}

/** It has no token by which to know a repeated deployment, so it loses no answer. An open session counts as a thing. */
export async function vmware() {
  const [machines, sessions] = [new Map(), new Set()];
  let count = 0;
  const error = (status, error_type) => ({ status, json: { error_type, messages: [{ default_message: "No" }] } });
  const { url } = await service(({ method, url: target, headers, body }) => {
    const { pathname, searchParams } = new URL(target, "http://127.0.0.1");
    const [path, session] = [pathname.replace("/api", ""), headers["vmware-api-session-id"]];
    if (path === "/session" && headers.authorization === `Basic ${btoa("jobs:s3cret-word")}`)
      return (sessions.add(`session-number-${++count}`), { status: 201, json: `session-number-${count}` });
    if (!sessions.has(session)) return error(401, "UNAUTHENTICATED");
    if (path === "/session") return (sessions.delete(session), { status: 204 });
    const [, kind] = /^\/vcenter\/(datacenter|folder|cluster)$/.exec(path) ?? [];
    if (kind) return { json: [{ [kind]: `${kind}-1` }] };
    if (path === "/content/library/item") return { json: ["item-1"] };
    if (path === "/vcenter/vm")
      return { json: [...machines.values()].filter(({ name }) => (searchParams.get("names") ?? name) === name) };
    if (path === "/vcenter/vm-template/library-items/item-1") {
      const vm = `vm-${++count}`;
      machines.set(vm, { vm, name: JSON.parse(body).name, power_state: "POWERED_ON" });
      return { json: vm };
    }
    const machine = machines.get(path.split("/")[3]);
    if (!machine) return error(404, "NOT_FOUND");
    if (method === "DELETE") {
      if (machine.power_state === "POWERED_ON") return error(400, "NOT_ALLOWED_IN_CURRENT_STATE");
      machines.delete(machine.vm);
    } else machine.power_state = searchParams.get("action") === "start" ? "POWERED_ON" : "POWERED_OFF";
    return { status: 204 };
  });
  return {
    connection: { url, user: "jobs", password: "s3cret-word" },
    settings: { template: "worker", datacenter: "East", cluster: "Batch", customization: "by-name" },
    things: () => [...Array.from(machines.values(), ({ name }) => name), ...sessions],
  };
}
