import type { Reiterable } from "reiterable";

declare function mean(xs: Reiterable<number>): number;

mean(new Map([["tea", 2]]).values());
