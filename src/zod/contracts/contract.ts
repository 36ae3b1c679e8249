import { isIterationError } from "../../errors/is-iteration-error.js";
import { asyncCaller, syncCaller, type Caller } from "../../errors/caller.js";
import { checkFunction } from "../../errors/misuse.js";
import { propertyOf } from "../../shapes.js";
import { toZod } from "../items/to-zod.js";
import { Boundary } from "./boundary.js";
import type {
  AsyncContract,
  CallerArgs,
  Contract,
  ContractSpec,
  Delivered,
  ParsedArgs,
  Returned,
  SafeResult,
} from "./contract-types.js";
import type { StandardSchema } from "../items/standard-schema.js";

interface Terms {
  readonly name: string;
  readonly inputs: readonly Boundary[];
  readonly output: Boundary | undefined;
}

function termsOf(
  caller: Caller,
  spec: ContractSpec<readonly StandardSchema[], StandardSchema | undefined>,
  fn: { readonly name: string },
): Terms {
  checkFunction(caller, "fn", fn);
  if (!Array.isArray(propertyOf(spec, "input"))) {
    throw new TypeError(`${caller.name}(): input must be an array, with one schema per argument.`);
  }
  const name = spec.name ?? (fn.name || "contract");
  const inputs = spec.input.map(
    (schema, at) => new Boundary(toZod(caller, `input[${at}]`, schema), `${name} argument ${at + 1}`),
  );
  const { output } = spec;
  if (output === undefined) return { name, inputs, output };
  return { name, inputs, output: new Boundary(toZod(caller, "output", output), `${name} result`) };
}

function success<Data>(data: Data): SafeResult<Data> {
  return { success: true, data };
}

function failure(error: unknown): SafeResult<never> {
  if (!isIterationError(error)) throw error;
  return { success: false, error };
}

/** Gives `call` its name, its length and its `safe` method, which runs it inside `catching`. */
function assemble<Result, Safe>(
  { name, inputs }: Terms,
  call: (...args: unknown[]) => Result,
  catching: (run: () => Result) => Safe,
): { (...args: unknown[]): Result; safe(...args: unknown[]): Safe } {
  function safe(this: unknown, ...args: unknown[]): Safe {
    // In `fn.safe()` the receiver is `fn` itself, which the caller did not mean as `this`.
    return catching(() => call.apply(this === call ? undefined : this, args));
  }
  Object.defineProperties(call, { name: { value: name }, length: { value: inputs.length } });
  return Object.assign(call, { safe });
}

/**
 * The function, with its arguments and result parsed. Callers see the schemas' input types, so a generator
 * passed to `zReiterable` is a compile error, and `NOT_REITERABLE` where the types could not see it.
 * Errors name the function and the argument, also those thrown later during iteration.
 *
 * @param spec - `input`, with one schema per argument, and optionally `output` and `name`.
 * @param fn - The function. It gets the parsed arguments.
 * @throws `TypeError` if `spec` has something that is no schema, or `fn` is no function.
 * @throws From a call, `NOT_REITERABLE` or `CONSUMED` where that is the cause, and otherwise `INVALID`.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { contract, zReiterable } from "reiterable/zod";
 *
 * const range = contract(
 *   { name: "range", input: [zReiterable(z.number(), { min: 1 })], output: z.number() },
 *   (xs) => Math.max(...xs) - Math.min(...xs),
 * );
 * console.log(range([1, 5]), range.safe([]).error?.code); // => 4 INVALID
 * ```
 */
export function contract<
  const Input extends readonly StandardSchema[],
  Result extends Returned<Output>,
  Output extends StandardSchema | undefined = undefined,
  This = unknown,
>(
  spec: ContractSpec<Input, Output>,
  fn: (this: This, ...args: ParsedArgs<Input>) => Result,
): Contract<This, CallerArgs<Input>, Delivered<Output, Result>> {
  const terms = termsOf(syncCaller("contract"), spec, fn);
  const { inputs, output } = terms;

  function call(this: unknown, ...args: unknown[]): Delivered<Output, Result> {
    const parsed = inputs.map((input, index) => input.parse(args[index]).value);
    const result: unknown = Reflect.apply(fn, this, parsed);
    // The output schema vouches for the type, or without one the signature of `fn`.
    return (output ? output.parse(result).value : result) as Delivered<Output, Result>;
  }
  return assemble(terms, call, (run) => {
    try {
      return success(run());
    } catch (error) {
      return failure(error);
    }
  });
}

/**
 * {@link contract} for a function that returns a promise, or whose schemas are async. The result is awaited
 * before it is parsed, and every failure is a rejection.
 *
 * @param spec - `input`, with one schema per argument, and optionally `output` and `name`.
 * @param fn - The function. It gets the parsed arguments.
 * @throws `TypeError` if `spec` has something that is no schema, or `fn` is no function.
 * @throws From a call, `NOT_REITERABLE` or `CONSUMED` where that is the cause, and otherwise `INVALID`.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { contractAsync, zAsyncOneShot } from "reiterable/zod";
 *
 * const total = contractAsync({ name: "total", input: [zAsyncOneShot(z.number())] }, async (xs) => {
 *   let sum = 0;
 *   for await (const x of xs) sum += x;
 *   return sum;
 * });
 * console.log(await total([1, 2])); // => 3
 * ```
 */
export function contractAsync<
  const Input extends readonly StandardSchema[],
  Result extends Returned<Output>,
  Output extends StandardSchema | undefined = undefined,
  This = unknown,
>(
  spec: ContractSpec<Input, Output>,
  fn: (this: This, ...args: ParsedArgs<Input>) => Result | PromiseLike<Result>,
): AsyncContract<This, CallerArgs<Input>, Delivered<Output, Result>> {
  const terms = termsOf(asyncCaller("contractAsync"), spec, fn);
  const { inputs, output } = terms;

  async function call(this: unknown, ...args: unknown[]): Promise<Delivered<Output, Result>> {
    const parsed: unknown[] = [];
    for (const input of inputs) parsed.push((await input.parseAsync(args[parsed.length])).value);
    const result: unknown = await Reflect.apply(fn, this, parsed);
    // As in `contract`.
    return (output ? (await output.parseAsync(result)).value : result) as Delivered<Output, Result>;
  }
  return assemble(terms, call, (run) => run().then(success, failure));
}
