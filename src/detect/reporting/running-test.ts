// No test runner has a public way to ask which test is running, so each is asked in its own way.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { propertyOf } from "../../shapes.js";
import { hookMethod, methodOf } from "../hooks.js";

const JEST = Symbol.for("$$jest-matchers-object");
const VITEST = "__vitest_worker__";

/** The name of a test, after those of the suites around it. */
function fullName(test: unknown, parentKey: string): string {
  const parent = propertyOf(test, parentKey);
  const name = String(propertyOf(test, "name"));
  const isInSuite = parent && propertyOf(parent, "name") !== "<root>" && !propertyOf(parent, "filepath");
  return isInSuite ? `${fullName(parent, parentKey)} > ${name}` : name;
}

function jestTest(global: object): string | undefined {
  const state = propertyOf(propertyOf(global, JEST), "state");
  if (!(typeof state === "object" && state)) return undefined;
  const name =
    methodOf(state, "currentConcurrentTestName")?.call(state) ?? propertyOf(state, "currentTestName");
  return typeof name === "string" ? name : undefined;
}

function runningTasks(task: unknown): unknown[] {
  const children = propertyOf(task, "tasks");
  if (Array.isArray(children)) return children.flatMap(runningTasks);
  return propertyOf(propertyOf(task, "result"), "state") === "run" ? [task] : [];
}

/** Vitest does not know which of its concurrent tests a call belongs to. */
function vitestTest(global: object): string | undefined {
  const file = propertyOf(propertyOf(propertyOf(global, VITEST), "current"), "file");
  const names = runningTasks(file).map((task) => fullName(task, "suite"));
  return names.length > 1 ? `one of: ${names.join("; ")}` : names[0];
}

let sandboxes: WeakRef<object>[] = [];

/** Jest, and Vitest's `vm` pools, run each test file in a new realm. A test may then make realms of its own. */
export function noteSandbox(global: object): void {
  const runner = sandboxes.find((sandbox) => [JEST, VITEST].some((key) => key in (sandbox.deref() ?? {})));
  sandboxes = [new WeakRef(global), ...(runner ? [runner] : [])];
}

const startedNodeTests = new Set<AsyncResource>();
const enclosingNodeTest = new AsyncLocalStorage<AsyncResource>();

function forgetEndedNodeTests(): void {
  for (const test of startedNodeTests)
    if (propertyOf(test, "endTime") !== null) startedNodeTests.delete(test);
}

/** A server that a hook has started works for whichever test is running. Only concurrent tests need the context. */
function nodeTest(): string | undefined {
  forgetEndedNodeTests();
  const running = [...startedNodeTests];
  const parents = new Set(running.map((test) => propertyOf(test, "parent")));
  const innermost = running.filter((test) => !parents.has(test));
  const test = innermost.length === 1 ? innermost[0] : enclosingNodeTest.getStore();
  return test && fullName(test, "parent");
}

/** Each test of `node:test` is an `AsyncResource`, which runs the test's function in its scope. */
export function watchNodeTests(): void {
  hookMethod<AsyncResource>(AsyncResource.prototype, "runInAsyncScope", (original) => {
    return function (...args) {
      const [body, self, ...rest] = args;
      const isTest = this.constructor.name === "Test" && "subtests" in this && typeof body === "function";
      // The test with no parent stands for the whole file.
      if (!isTest || !propertyOf(this, "parent")) return original.apply(this, args);
      forgetEndedNodeTests();
      startedNodeTests.add(this);
      const runBody = (): unknown => Reflect.apply(body, self, rest);
      return original.call(this, () => enclosingNodeTest.run(this, runBody));
    };
  });
}

export function runningTest(): string | undefined {
  const globals = [...sandboxes.flatMap((sandbox) => sandbox.deref() ?? []), globalThis];
  return globals.map((global) => jestTest(global) ?? vitestTest(global)).find(Boolean) ?? nodeTest();
}
