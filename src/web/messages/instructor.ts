import type { Messages } from "./message.js";

export const instructor = {
  "instructor.preview": { en: "Preview as a student", de: "Vorschau als Student:in" },
  "instructor.references": { en: "References", de: "Musterlösungen", one: { en: "Reference", de: "Musterlösung" } },
  "instructor.no-activity.title": { en: "No questions yet", de: "Noch keine Fragen" },
  "instructor.no-activity.text": {
    en: "This link has no activity. Students see that it is not ready yet.",
    de: "Zu diesem Link gibt es keine Aktivität. Studierende sehen, dass er noch nicht bereit ist.",
  },
} satisfies Messages;
