export { spool } from "./spool.js";

// So that a consumer who imports only this entry point can emit declarations for what it returns.
export type { AsyncGuarded } from "../contracts/types/guarded.js";
export type { AsyncReplay } from "../passes/replay.js";
