import type { Delivery, DeliveryReason } from "../course/deliveries.js";
import type { SendOutcome } from "./send-score.js";

const FIRST_HOLD_MS = 1000;
const MAX_HOLD_MS = 60_000;
/** A wrong header must not park an exam's scores for days. */
export const MAX_RETRY_AFTER_MS = 3_600_000;

interface Hold {
  readonly until: number;
  readonly length: number;
  readonly reason: DeliveryReason;
}

const platformOf = ({ target }: Delivery): string => `${target.issuer} ${target.clientId}`;

/**
 * When an LMS throttles or is away, all its scores wait. Otherwise a whole class would each ask once more, and their
 * timeouts would keep the scores of other platforms waiting. Each instance finds this out for itself.
 */
export class Holds {
  private readonly holds = new Map<string, Hold>();

  on(delivery: Delivery, now: number): Hold | undefined {
    const hold = this.holds.get(platformOf(delivery));
    return hold && hold.until > now ? hold : undefined;
  }

  note(delivery: Delivery, outcome: SendOutcome, now: number): void {
    const platform = platformOf(delivery);
    const last = this.holds.get(platform);
    const { code, status = 0 } = outcome.ok ? { code: undefined } : outcome.reason;
    // Not 500, which Moodle says of one locked grade.
    if (outcome.ok || !(code === "throttled" || code === "unreachable" || status > 500)) {
      if (last && last.until <= now) this.holds.delete(platform);
      return;
    }
    const asked = now + Math.min(outcome.retryAfterMs ?? 0, MAX_RETRY_AFTER_MS);
    // Sends that were under way together fail together, and count once.
    if (last && last.until > now) return void this.holds.set(platform, { ...last, until: Math.max(last.until, asked) });
    const length = last ? Math.min(last.length * 2, MAX_HOLD_MS) : FIRST_HOLD_MS;
    this.holds.set(platform, { until: Math.max(now + length, asked), length, reason: outcome.reason });
  }
}
