import type { Wording } from "../../sql/wording.js";
import type { Messages } from "./message.js";

const again = ({ en, de }: Wording): Wording => ({
  en: `${en} Open the activity again from your course. If this keeps happening, tell your administrator.`,
  de: `${de} Öffne die Aktivität noch einmal in deinem Kurs. Wenn das öfter passiert, wende dich an die Administration.`,
});
const askAdmin = ({ en, de }: Wording): Wording => ({
  en: `${en} Ask your administrator to check how Querymark is registered.`,
  de: `${de} Bitte die Administration, die Registrierung von Querymark zu prüfen.`,
});

export const launch = {
  "launch.title": { en: "The activity could not be opened", de: "Die Aktivität ließ sich nicht öffnen" },
  "launch.bad-login": again({ en: "The login request was incomplete.", de: "Die Anmeldeanfrage war unvollständig." }),
  "launch.unknown-platform": askAdmin({
    en: "Querymark does not know this learning platform.",
    de: "Querymark kennt diese Lernplattform nicht.",
  }),
  "launch.inactive-platform": askAdmin({
    en: "Querymark is switched off for this learning platform.",
    de: "Querymark ist für diese Lernplattform abgeschaltet.",
  }),
  "launch.platform-error": again({
    en: "Your learning platform reported an error.",
    de: "Deine Lernplattform hat einen Fehler gemeldet.",
  }),
  "launch.no-token": again({
    en: "This address works only when your learning platform opens it.",
    de: "Diese Adresse funktioniert nur, wenn deine Lernplattform sie öffnet.",
  }),
  "launch.login-expired": again({
    en: "This launch has already been used, or took too long.",
    de: "Dieser Aufruf wurde schon verwendet oder hat zu lange gedauert.",
  }),
  "launch.other-browser": again({
    en: "This launch began in another browser, or its cookie was lost.",
    de: "Dieser Aufruf begann in einem anderen Browser, oder sein Cookie ging verloren.",
  }),
  "launch.keys-unreachable": again({
    en: "Querymark could not fetch your learning platform's keys.",
    de: "Querymark konnte die Schlüssel deiner Lernplattform nicht abrufen.",
  }),
  "launch.bad-signature": askAdmin({
    en: "The launch does not carry your learning platform's signature.",
    de: "Der Aufruf trägt nicht die Signatur deiner Lernplattform.",
  }),
  "launch.wrong-issuer": askAdmin({
    en: "The launch came from another platform than the login.",
    de: "Der Aufruf kam von einer anderen Plattform als die Anmeldung.",
  }),
  "launch.wrong-audience": askAdmin({
    en: "The launch was meant for another tool.",
    de: "Der Aufruf war für ein anderes Tool bestimmt.",
  }),
  "launch.expired-token": again({
    en: "The launch has expired, or a server's clock is wrong.",
    de: "Der Aufruf ist abgelaufen, oder die Uhr eines Servers geht falsch.",
  }),
  "launch.wrong-nonce": again({
    en: "This launch has already been used, or belongs to another login.",
    de: "Dieser Aufruf wurde schon verwendet oder gehört zu einer anderen Anmeldung.",
  }),
  "launch.bad-claims": askAdmin({
    en: "The launch lacks information that Querymark needs.",
    de: "Dem Aufruf fehlen Angaben, die Querymark braucht.",
  }),
  "launch.anonymous": {
    en: "Your learning platform did not say who you are, so your answers could not be kept. Sign in there and open the activity again.",
    de: "Deine Lernplattform hat nicht mitgeteilt, wer du bist, daher ließen sich deine Antworten nicht speichern. Melde dich dort an und öffne die Aktivität noch einmal.",
  },
  "launch.no-course": {
    en: "Questions belong to a course. Open a course and add the activity there.",
    de: "Fragen gehören zu einem Kurs. Öffne einen Kurs und lege die Aktivität dort an.",
  },
  "launch.no-role": {
    en: "Your role in this course does not allow this. Ask your instructor to check your enrolment.",
    de: "Deine Rolle in diesem Kurs erlaubt das nicht. Bitte deine Lehrkraft, deine Einschreibung zu prüfen.",
  },
  "launch.opening": { en: "Opening the activity", de: "Die Aktivität wird geöffnet" },
  "launch.cookies.title": { en: "Continue in a new window", de: "In einem neuen Fenster fortfahren" },
  "launch.cookies.text": {
    en: "Your browser does not let Querymark keep you signed in inside this page. If the new window shows this too, allow cookies for this site.",
    de: "Dein Browser erlaubt Querymark nicht, dich innerhalb dieser Seite angemeldet zu halten. Falls das neue Fenster dasselbe zeigt, erlaube Cookies für diese Website.",
  },
  "launch.cookies.button": { en: "Open in a new window", de: "In neuem Fenster öffnen" },
} satisfies Messages;
