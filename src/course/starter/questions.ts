interface SampleQuestion {
  readonly title: string;
  readonly text: string;
  readonly reference: string;
}

/** On the ferries, from a first SELECT to subqueries. */
export const SAMPLE_ACTIVITIES: readonly { readonly title: string; readonly questions: readonly SampleQuestion[] }[] = [
  {
    title: "First queries",
    questions: [
      {
        title: "The fleet",
        text: "List the `name` and the number of `seats` of every ferry.",
        reference: "SELECT name, seats\nFROM ferry",
      },
      {
        title: "Large and modern",
        text: "List the `name` and the year `built` of the ferries that have **at least** 200 seats and were built **after** 2010.",
        reference: "SELECT name, built\nFROM ferry\nWHERE seats >= 200 AND built > 2010",
      },
      {
        title: "Islands",
        text: "List every `island` that has a port. Name each island once, in alphabetical order.",
        reference: "SELECT DISTINCT island\nFROM port\nORDER BY island",
      },
    ],
  },
  {
    title: "Joins",
    questions: [
      {
        title: "Home ports",
        text: "For each ferry that has a home port, list the ferry's name and then the port's name.",
        reference: "SELECT f.name, p.name\nFROM ferry f\nJOIN port p ON p.id = f.home_port_id",
      },
      {
        title: "Home or not",
        text: "List the name of **every** ferry and then the `island` of its home port. A ferry without a home port appears with NULL.",
        reference: "SELECT f.name, p.island\nFROM ferry f\nLEFT JOIN port p ON p.id = f.home_port_id",
      },
      {
        title: "Along the coast",
        text: "List the `id` and the `day` of each trip that starts and ends on the same island.",
        reference:
          "SELECT t.id, t.day\nFROM trip t\nJOIN port origin ON origin.id = t.from_port_id\nJOIN port destination ON destination.id = t.to_port_id\nWHERE origin.island = destination.island",
      },
    ],
  },
  {
    title: "Counting and grouping",
    questions: [
      {
        title: "Busy trips",
        text: "How many trips carried more than 100 passengers?",
        reference: "SELECT COUNT(*)\nFROM trip\nWHERE passengers > 100",
      },
      {
        title: "Passengers by day",
        text: "For each `day` with a trip, list the day and the sum of its passengers. Call the sum `total`, and put the earliest day first.",
        reference: "SELECT day, SUM(passengers) AS total\nFROM trip\nGROUP BY day\nORDER BY day",
      },
      {
        title: "Workhorses",
        text: "For each ferry that made at least three trips, list its name and then its average number of passengers.",
        reference:
          "SELECT f.name, AVG(t.passengers)\nFROM ferry f\nJOIN trip t ON t.ferry_id = f.id\nGROUP BY f.name\nHAVING COUNT(*) >= 3",
      },
    ],
  },
  {
    title: "Subqueries",
    questions: [
      {
        title: "The largest",
        text: "List the `name` of the ferry with the most seats. If several share the record, list them all.",
        reference: "SELECT name\nFROM ferry\nWHERE seats = (SELECT MAX(seats) FROM ferry)",
      },
      {
        title: "Never sailed",
        text: "List the `name` of each ferry that has made no trip.",
        reference: "SELECT f.name\nFROM ferry f\nWHERE NOT EXISTS (SELECT * FROM trip t WHERE t.ferry_id = f.id)",
      },
      {
        title: "Better than usual",
        text: "List the `id` and the `passengers` of each trip that carried more passengers than the average trip **of the same ferry**.",
        reference:
          "SELECT t.id, t.passengers\nFROM trip t\nWHERE t.passengers > (SELECT AVG(other.passengers) FROM trip other WHERE other.ferry_id = t.ferry_id)",
      },
    ],
  },
];
