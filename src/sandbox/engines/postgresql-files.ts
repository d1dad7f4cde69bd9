/**
 * The files of an empty PostgreSQL database, as an archive. Making them takes most of the engine's start, so a worker
 * that has made them hands them on to later workers.
 */
export const emptyDatabase: {
  archive?: SharedArrayBuffer | undefined;
  onMade?: (archive: SharedArrayBuffer) => void;
} = {};
