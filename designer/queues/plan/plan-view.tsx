import { CalendarClock, RefreshCw, Settings } from "lucide-react";
import { type ReactNode, useCallback, useState } from "react";
import { type Allocation, type AllocationPlan, describeActor } from "../../../runtime/protocol/index.js";
import { refreshLive, useLive } from "../../api/live.js";
import { queryOf, readQuery } from "../../api/query.js";
import { requestJson } from "../../api/request.js";
import { useMay } from "../../api/session.js";
import { useTask } from "../../api/use-task.js";
import { navigate, useSearch } from "../../app/router.js";
import { Button } from "../../ui/button.js";
import { Empty, ErrorNotice, Loading, Notice, notify } from "../../ui/feedback.js";
import { Segmented, Select } from "../../ui/inputs.js";
import { clock } from "../../ui/time.js";
import { SettingsDialog } from "./dialogs.js";
import "./plan.css";
import { QueuePlan } from "./queue-plan.js";

const DAY = 86_400_000;

async function fetchDay(day: string | undefined, signal: AbortSignal): Promise<[Allocation, string, AllocationPlan?]> {
  const settings = await requestJson<Allocation>("GET", "/allocation", { signal });
  const date = new Date(Date.parse(settings.today) + (day === "tomorrow" ? DAY : 0)).toISOString().slice(0, 10);
  if (!settings.dates.includes(date)) return [settings, date];
  return [settings, date, await requestJson<AllocationPlan>("GET", `/allocation/plan?date=${date}`, { signal })];
}

export function PlanView(): ReactNode {
  const address = readQuery(useSearch(), ["day", "queue"]);
  const { day } = address;
  const { value, error, reload } = useLive(useCallback((signal) => fetchDay(day, signal), [day]));
  const [isSetting, setSetting] = useState(false);
  const [isOperator, isAdmin] = [useMay("operator"), useMay("admin")];
  const making = useTask(async (date: string) => {
    await requestJson("POST", "/allocation/plan", { body: { date } });
    refreshLive();
    notify(`Planned ${date}.`);
  });
  if (!value) return error ? <ErrorNotice error={error} retry={reload} /> : <Loading />;
  const [settings, date, plan] = value;
  const queue = plan?.queues.find(({ name }) => name === address.queue) ?? plan?.queues[0];
  const stale = plan?.stale ?? queue?.stale;
  const go = (change: typeof address): void => navigate(`/plan${queryOf({ ...address, ...change })}`);
  return (
    <>
      <div className="row wrap">
        <Segmented
          label="Day"
          value={day === "tomorrow" ? day : "today"}
          options={[
            ["today", "Today"],
            ["tomorrow", "Tomorrow"],
          ]}
          onChange={(next) => go({ day: next === "today" ? undefined : next })}
        />
        {plan && queue && plan.queues.length > 1 && (
          <Select
            label="Queue"
            hideLabel
            value={queue.name}
            options={plan.queues.map(({ name }) => [name, name])}
            onChange={(name) => go({ queue: name })}
          />
        )}
        <p className="grow muted">
          {plan &&
            `For ${date}, made at ${clock(plan.madeAt)}${plan.madeBy === null ? "" : ` by ${describeActor(plan.madeBy)}`}`}
        </p>
        {isAdmin && (
          <Button icon={Settings} onPress={() => setSetting(true)}>
            Settings
          </Button>
        )}
        {isOperator && settings.enabled && (
          <Button
            icon={RefreshCw}
            variant={stale ? "primary" : "plain"}
            isPending={making.busy}
            onPress={() => making.run(date)}
          >
            {plan ? "Plan anew" : "Plan now"}
          </Button>
        )}
      </div>
      <ErrorNotice error={error ?? making.error} retry={error && reload} />
      {!settings.enabled && (
        <Notice tone="neutral">Heuristic allocation is off, so every queue goes by its algorithm.</Notice>
      )}
      {settings.enabled && stale && (
        <Notice tone="warning">
          <strong>This plan is stale:</strong> {stale}. Runs go by their queue's algorithm, and overrides still hold.
        </Notice>
      )}
      {queue && address.queue !== undefined && queue.name !== address.queue && (
        <Notice tone="neutral">
          This plan does not have the queue {address.queue}, so {queue.name} is shown.
        </Notice>
      )}
      {plan && queue ? (
        <QueuePlan key={`${date} ${queue.name}`} plan={plan} queue={queue} />
      ) : (
        <div className="card">
          <Empty
            icon={CalendarClock}
            title={plan ? "The plan has no queue to show you" : `There is no plan for ${date}`}
          >
            A plan lays the scheduled starts of each generic queue with <code>heuristic: true</code> over its members.
            {settings.enabled && ` The coming day is planned at ${settings.at} (${settings.zone}).`}
          </Empty>
        </div>
      )}
      {isSetting && <SettingsDialog settings={settings} onClose={() => setSetting(false)} />}
    </>
  );
}
