export { spool } from "./spool.js";
