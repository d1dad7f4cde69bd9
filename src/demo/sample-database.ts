export { FERRIES } from "../course/starter/ferries.js";
