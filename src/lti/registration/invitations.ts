import { randomId } from "../../course/ids.js";
import { defineCollection } from "../../store/store.js";
import { create, update } from "../../store/update.js";
import type { Lti } from "../lti.js";
import { digest } from "../seal.js";
import { LTI_PATHS } from "../vocabulary.js";
import { RegistrationError } from "./errors.js";

/** The LMS's admin is often another person, who gets it by mail. */
const LIFE_MS = 7 * 86_400_000;
/** Longer than a registration's requests together. */
const USE_MS = 60_000;

interface Invitation {
  /** A digest of its token, which only the URL holds. */
  readonly id: string;
  /** What the platform will be called. */
  readonly name?: string | undefined;
  readonly inUseUntil?: number | undefined;
  readonly expiresAt: number;
}
const invitations = defineCollection<Invitation>()("invitations");

const idOf = (token: string): string => digest(token).slice(0, 24);

export async function invite({ store, publicUrl }: Lti, name?: string): Promise<Invitation & { url: string }> {
  const token = randomId();
  const invitation = {
    id: idOf(token),
    name: name?.trim().slice(0, 200) || undefined,
    expiresAt: Date.now() + LIFE_MS,
  };
  await create(store.collection(invitations), invitation);
  return { ...invitation, url: `${publicUrl}${LTI_PATHS.register}?invitation=${token}` };
}

export async function openInvitations({ store }: Lti): Promise<Invitation[]> {
  return (await store.collection(invitations).find({})).sort((a, b) => a.expiresAt - b.expiresAt);
}

export function withdrawInvitation({ store }: Lti, id: string): Promise<boolean> {
  return store.collection(invitations).delete(id);
}

/** Runs `use` for one caller at a time. Success uses the invitation up; after a failure the admin can try again. */
export async function withInvitation<T>(
  { store }: Lti,
  token: unknown,
  use: (invitation: Invitation) => Promise<T>,
): Promise<T> {
  const collection = store.collection(invitations);
  const found = typeof token === "string" ? await collection.get(idOf(token)) : undefined;
  const free = found && (found.inUseUntil ?? 0) <= Date.now();
  const taken = free && (await collection.replace({ ...found, inUseUntil: Date.now() + USE_MS }));
  if (!taken) throw new RegistrationError("no-invitation");
  try {
    const result = await use(taken);
    await collection.delete(taken.id);
    return result;
  } catch (error) {
    await update(collection, taken.id, (current) => ({ ...current, inUseUntil: undefined }));
    throw error;
  }
}
