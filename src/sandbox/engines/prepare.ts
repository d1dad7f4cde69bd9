import { prepareEmptyDatabase } from "./empty-database.js";

// The last step of the build.
await prepareEmptyDatabase();
