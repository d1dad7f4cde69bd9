import type { Lti } from "../../lti/lti.js";
import { toolKeySet } from "../../lti/platforms.js";
import { seal, unseal } from "../../lti/seal.js";
import { meta } from "../../store/migrations.js";
import { defineCollection } from "../../store/store.js";
import { required } from "../../store/update.js";

const ID = "key-check";
const checks = defineCollection<{ readonly id: string; readonly sealed: string }>()(meta.name);

/** A wrong encryption key shows at the start, and not at the first score of an exam. */
export async function checkEncryptionKey(lti: Lti, secret: string): Promise<void> {
  await toolKeySet(lti);
  // Instances must agree before there is a platform, too, or they could not read the first one's keys.
  await lti.store.collection(checks).insert({ id: ID, sealed: seal(secret, ID) });
  unseal(secret, (await required(lti.store.collection(checks), ID)).sealed);
}
