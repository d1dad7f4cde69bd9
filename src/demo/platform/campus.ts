import type { JWTPayload } from "jose";

/** An assistant grades, and cannot edit the course: Moodle's non-editing teacher. */
export type CampusRole = "Learner" | "Instructor" | "Assistant";

export interface CampusUser {
  readonly id: string;
  readonly name: string;
  locale: string;
}

export interface CampusCourse {
  readonly id: string;
  readonly title: string;
  /** By user id. */
  readonly roles: Map<string, CampusRole>;
  /** The ids of the courses that it was copied from, the latest first. */
  readonly history: readonly string[];
}

/** A score as the tool posted it. */
export interface PostedScore {
  readonly userId: string;
  readonly timestamp: string;
  readonly scoreGiven?: number | undefined;
  readonly scoreMaximum?: number | undefined;
  readonly comment?: string | undefined;
  readonly activityProgress: string;
  readonly gradingProgress: string;
  readonly [extension: string]: unknown;
}

/** One cell of the gradebook. */
export interface Result {
  /** Out of the line item's maximum. */
  readonly points: number | undefined;
  readonly comment: string | undefined;
  readonly timestamp: number;
  /** A teacher has typed the points. */
  readonly overridden?: boolean;
  readonly locked?: boolean;
  /** Where each post adds to them, as in Canvas. */
  readonly comments?: readonly string[];
  readonly submissions?: readonly { readonly at: number; readonly body: string | undefined }[];
  /** The points as they were posted, where the LMS keeps those. */
  readonly given?: number | undefined;
}

interface LineItem {
  readonly scoreMaximum: number;
  /** By user id. */
  readonly results: Map<string, Result>;
  /** Every score that was accepted, in order. */
  readonly history: PostedScore[];
}

export interface LinkSettings {
  readonly unlockAt?: number;
  readonly dueAt?: number;
  readonly lockAt?: number;
  readonly allowedAttempts?: number;
  readonly unpublished?: boolean;
  readonly concluded?: boolean;
  readonly ofAnotherTool?: boolean;
  readonly secondLineItem?: boolean;
}

export interface CampusLink {
  readonly id: string;
  readonly course: CampusCourse;
  readonly title: string;
  readonly custom: Record<string, string>;
  /** It shares the link's id. */
  lineItem: LineItem | undefined;
  /** What a teacher can set on it. Each flavour heeds what its LMS has. */
  settings?: LinkSettings;
}

export interface LaunchRequest {
  readonly user: CampusUser;
  readonly course: CampusCourse;
  readonly link?: CampusLink;
  /** Added last. With no link, they make the launch another kind of message, such as a deep linking request. */
  readonly claims?: JWTPayload;
}

/** The platform's data, in memory. Ids are small integers, as Moodle's are. */
export class Campus {
  readonly users = new Map<string, CampusUser>();
  readonly courses = new Map<string, CampusCourse>();
  readonly links = new Map<string, CampusLink>();
  private lastLinkId = 0;

  addUser(name: string, locale = "en"): CampusUser {
    const user = { id: String(this.users.size + 1), name, locale };
    this.users.set(user.id, user);
    return user;
  }

  addCourse(title: string, history: readonly string[] = []): CampusCourse {
    const course = { id: String(this.courses.size + 1), title, roles: new Map<string, CampusRole>(), history };
    this.courses.set(course.id, course);
    return course;
  }

  enrol(course: CampusCourse, user: CampusUser, role: CampusRole): CampusUser {
    course.roles.set(user.id, role);
    return user;
  }

  /** Without a maximum it has no column in the gradebook. */
  addLink(
    course: CampusCourse,
    { title, custom = {}, scoreMaximum }: { title: string; custom?: Record<string, string>; scoreMaximum?: number },
  ): CampusLink {
    const lineItem = scoreMaximum === undefined ? undefined : { scoreMaximum, results: new Map(), history: [] };
    const link = { id: String(++this.lastLinkId), course, title, custom, lineItem };
    this.links.set(link.id, link);
    return link;
  }

  /** As an LMS does it: the custom values come along, and the tool is not told. */
  copyLink({ title, custom, lineItem }: CampusLink, course: CampusCourse, newTitle = title): CampusLink {
    return this.addLink(course, { title: newTitle, custom: { ...custom }, scoreMaximum: lineItem?.scoreMaximum });
  }

  /** With its links, and with nobody in it. */
  copyCourse(original: CampusCourse, title: string): CampusCourse {
    const course = this.addCourse(title, [original.id, ...original.history]);
    for (const link of this.linksOf(original)) this.copyLink(link, course);
    return course;
  }

  linksOf(course: CampusCourse): CampusLink[] {
    return [...this.links.values()].filter((link) => link.course === course);
  }

  membersOf(course: CampusCourse): (CampusUser & { role: CampusRole })[] {
    return [...course.roles].flatMap(([id, role]) => {
      const user = this.users.get(id);
      return user ? [{ ...user, role }] : [];
    });
  }
}
