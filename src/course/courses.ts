import { defineCollection } from "../store/store.js";
import type { Deployment } from "./ids.js";

export type Role = "student" | "staff";

/** As the latest launch described it. */
export interface Course {
  readonly id: string;
  readonly deployment: Deployment;
  readonly lmsCourseId: string;
  readonly title?: string | undefined;
  /** As the LMS names itself: `moodle`, `canvas`. */
  readonly lmsProduct?: string | undefined;
  /** Names and Roles. */
  readonly membershipsUrl?: string | undefined;
  readonly lineItemsUrl?: string | undefined;
}
export const courses = defineCollection<Course>()("courses");

/** Someone who has launched the tool in a course. The only place where a name is kept. */
export interface Member {
  readonly id: string;
  readonly courseId: string;
  readonly userId: string;
  readonly lmsUserId: string;
  readonly role: Role;
  readonly name?: string | undefined;
}
export const members = defineCollection<Member>()("members", ["courseId"], ["userId"]);

export const memberId = (courseId: string, userId: string): string => `${courseId}-${userId}`;

/** Who made a thing, and in which course. */
export interface Owned {
  readonly ownerId: string;
  readonly courseId: string;
}

export interface Actor {
  readonly userId: string;
  readonly courseId: string;
  readonly role: Role;
}

/** Staff reach what they made and what belongs to the course that they launched from. An id alone gives nothing. */
export function mayManage(actor: Actor, thing: Owned): boolean {
  return actor.role === "staff" && (thing.ownerId === actor.userId || thing.courseId === actor.courseId);
}
