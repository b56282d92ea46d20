// GitHub never sends a webhook twice by itself, but it lists the last three days' and sends them again on request.
import type { Probot } from "probot";
import { groupBy } from "../base/collections.js";
import { describeFailure, isRefusal } from "../github/failures.js";
import { EVENTS } from "./app.js";
import type { ReviewQueue } from "./queue/queue.js";

const KEPT_MS = 3 * 24 * 3600_000;
const INTERVAL_MS = 10 * 60_000;
/** GitHub lists a delivery some time after it was made. */
const OVERLAP_MS = 60 * 60_000;
const MOST_REDELIVERIES = 3;
const WANTED: ReadonlySet<string> = new Set(EVENTS);

/** Asks again for each delivery since `since` that never got through. Returns how many. */
async function recoverDeliveries(probot: Probot, since: number): Promise<number> {
  const { rest, paginate } = await probot.auth();
  const oldest = Math.max(since, Date.now() - KEPT_MS);
  const isRecent = ({ delivered_at: time }: { delivered_at: string }): boolean => Date.parse(time) >= oldest;
  const deliveries = await paginate(rest.apps.listWebhookDeliveries, { per_page: 100 }, ({ data }, done) => {
    if (!data.every(isRecent)) done();
    return data.filter((delivery) => isRecent(delivery) && WANTED.has(`${delivery.event}.${delivery.action ?? ""}`));
  });
  const missed = [...groupBy(deliveries, ({ guid }) => guid).values()].filter(
    (tries) =>
      tries.length <= MOST_REDELIVERIES && !tries.some(({ status_code: status }) => status >= 200 && status < 300),
  );
  for (const [latest] of missed.reverse()) {
    if (!latest) continue;
    await rest.apps.redeliverWebhookDelivery({ delivery_id: latest.id }).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
    });
  }
  return missed.length;
}

/** Recovers now and at intervals. Returns a function that stops it, and waits for the round in hand. */
export function watchDeliveries(probot: Probot, queue: ReviewQueue): () => Promise<void> {
  let since = 0;
  const recover = async (): Promise<void> => {
    const startedAt = Date.now();
    try {
      // A delivery has few tries, and none must be spent while its job cannot be stored.
      await queue.probe();
      const count = await recoverDeliveries(probot, since);
      since = startedAt - OVERLAP_MS;
      if (count > 0) probot.log.info({ count }, "Asked GitHub for missed deliveries");
    } catch (error) {
      probot.log.warn({ reason: describeFailure(error) }, "Missed deliveries could not be asked for");
    }
  };
  let rounds = recover();
  const timer = setInterval(() => {
    rounds = rounds.then(recover);
  }, INTERVAL_MS);
  return () => {
    clearInterval(timer);
    return rounds;
  };
}
