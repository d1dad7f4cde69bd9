import { hash, randomBytes } from "node:crypto";

/** Unguessable, and safe in a URL, a cookie's name and an LMS's custom value. */
export function randomId(): string {
  return randomBytes(16).toString("hex");
}

/** The same parts always give the same id, and no other parts do. */
export function derivedId(...parts: readonly unknown[]): string {
  return hash("sha256", JSON.stringify(parts)).slice(0, 32);
}

/** One installation of the tool in an LMS. */
export interface Deployment {
  readonly issuer: string;
  readonly clientId: string;
  readonly deploymentId: string;
}

/** An LMS's ids are often small integers, and hosted schools share an issuer, so they mean nothing unscoped. */
export function scopedId(deployment: Deployment, kind: "user" | "course" | "link", ...lmsIds: string[]): string {
  return derivedId(deployment.issuer, deployment.clientId, deployment.deploymentId, kind, ...lmsIds);
}
