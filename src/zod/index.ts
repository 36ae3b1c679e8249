export type { AsyncContract, Contract, SafeResult } from "./contract-types.js";
export { contract, contractAsync } from "./contract.js";
export { zAsyncOneShot, zOneShot } from "./z-one-shot.js";
export { zAsyncReiterable, zReiterable } from "./z-reiterable.js";
