import type { StoreApi } from "../apis/frameworks.js";
import type { Server } from "../apis/servers.js";
import type { Kind } from "../kinds/kind.js";
import type { Module } from "../program/module.js";
import type { CallNode, ClassNode, FunctionNode, Node } from "../syntax/nodes.js";
import type { Variable } from "../syntax/scopes.js";

/** One run-time value. Names, fields and arguments that hold the same value hold the same cell. */
export interface Cell {
  readonly id: number;
  /** When it came to exist. A field first read late is as old as its object. */
  readonly createdAt: number;
  readonly module: Module;
  /** The syntax whose type describes it. */
  readonly node: Node | undefined;
  /** Its written type, for when there is no type information. */
  annotation?: Node;
  kind?: Kind;
  /** `null` is kept as `undefined`: no verdict turns on the difference. */
  constant?: { readonly value: unknown };
  /** A lower bound, for a counter that has been incremented. */
  atLeast?: number;
  /** The parameter of the explored function that it is, or is a part of. */
  parameter?: Node;
  /** Where it was first given a name. */
  naming?: Naming;
  code?: Code;
  instanceOf?: Cell;
  /** Made by an object or array literal, so its slots are all there is. */
  literal?: boolean;
  /** For a rest parameter: the arguments that it took. */
  rest?: readonly Value[];
  slots?: Map<string, Slot>;
  lazy?: Lazy;
  /** For a property of a `Request` or a `Response`: which one, and of what. */
  part?: { readonly of: Cell; readonly key: string };
  /** For a message: those that it may be a clone of. */
  originals?: readonly Cell[];
  /** For a message: something was put on it after it was used, most likely what was read. */
  hasAddedData?: boolean;
  /** More than one variable has held it. */
  isAliased?: boolean;
  /** For a middleware or an application: the body parser that it is or comes after, and those mounted on it. */
  parser?: BodyParser;
  mountedParsers?: BodyParser[];
  /** For a middleware: it pipes each request to another server. */
  isProxy?: boolean;
  /** For a client: the hooks that see each of its responses. */
  retryHooks?: readonly Argument[];
  /** For the function that a retry hook is given: the body that it sends again. */
  resends?: Value;
  /** Its method, its body or its class was tested in a way that the analysis cannot follow. */
  inspected?: boolean;
  /** For an object literal: it spreads another object, whose properties are not all known. */
  spreads?: Cell;
  /** The framework state that it is the value of, or that it sets when it is called. */
  store?: Store;
  sets?: Store;
  /** Something calls `next()` on it, so it is a cursor whose position is meant to last. */
  stepped?: boolean;
  /** For a function or class: whether it closes over a source, and whether it can make one. */
  captures?: boolean;
  makes?: boolean;
}

export interface Naming {
  readonly module: Module;
  readonly name: string;
  readonly target: Node;
  readonly source: Node | undefined;
}

/** A middleware that reads each request, with the call that makes it. */
export interface BodyParser {
  readonly server: Server;
  readonly node: Node;
  /** The path that it is mounted under. */
  readonly under?: string;
  /** It reads every request that gets this far, and not only those of some media type. */
  readonly isSure?: boolean;
  readonly skipsJson?: boolean;
}

/** A test that has had `outcome` wherever some code runs. */
export interface Condition {
  readonly test: Node;
  readonly outcome: boolean;
  readonly frame: Frame;
}

/** A piece of framework state, such as one call of `useState`. */
export interface Store {
  readonly api: StoreApi;
  readonly call: CallNode;
  /** The function that makes the call, or the program. */
  readonly owner: Node;
  /** The iterators that are put into it, each with the expression that gives it. */
  readonly held: { readonly cell: Cell; readonly node: Node }[];
  /** Its value is traversed by code that runs for every render. */
  isReread: boolean;
}

/** A function or class, with the variables that it closes over. */
export interface Code {
  readonly node: FunctionNode | ClassNode;
  readonly frame: Frame;
  /** The class that a method belongs to, for `super`. */
  readonly owner?: Cell;
}

/** An iterator that reads others when it is read: a helper chain or a generator. */
export interface Lazy {
  readonly inputs: readonly Value[];
  pull(extent: Extent, site: Node | undefined): void;
}

/** How far a read goes: to the end, part of the way and then closing, one item thrown away, or one `next()`. */
export type Extent = "full" | "early" | "discard" | "step";

/** A cell, with what is known on the paths where a variable holds it. */
export interface Ref {
  readonly cell: Cell;
  /** Narrowed to a collection. */
  readonly many?: boolean;
  readonly truthy?: boolean;
  readonly is?: { readonly value: unknown };
  readonly isNot?: readonly unknown[];
  /** Passes that were made only on other paths. This is what keeps flags and rebinding exact. */
  readonly exempt?: ReadonlySet<Pass>;
}

/** The cells that an expression may be. Empty when nothing is known. */
export type Value = readonly Ref[];

/** A variable of one call, or a property of one object. */
export interface Slot {
  /** What it holds unless the state says otherwise. */
  initial?: Value;
  /** Makes a value of which only the type is known. */
  readonly make: () => Value;
  /** Never reassigned, so what is learnt about it also holds inside closures. */
  readonly fixed: boolean;
  /** The framework state that an assignment to it sets. */
  store?: Store;
}

/** The variables of one call. */
export interface Frame {
  readonly module: Module;
  readonly node: Node;
  readonly outer: Frame | undefined;
  readonly slots: Map<Variable, Slot>;
  readonly self: Value;
  readonly owner?: Cell;
}

/** What the call that is being applied says about the traversals that it causes. */
export interface ReadDetails {
  /** The source is handed over as it is, so only a value of the same type could take its place. */
  readonly sent?: boolean;
  /** The callee that is taken to traverse it because of its signature alone. */
  readonly assumedReader?: string;
  /** That callee is a handler of requests. Only its name can say that it does not just look at the headers. */
  readonly handler?: { readonly callee: Cell | undefined; readonly surelyReads: boolean };
  /** The framework that reads it for the program. */
  readonly server?: Server;
}

/**
 * How a Node stream is read while the code goes on: by its `pipe()`, by `pipeline()` or by a listener.
 * `ended` is any of those once the code waits for the stream's end.
 */
export type Flowing = "pipe" | "pipeline" | "listener" | "ended";

/** A traversal that has happened on some path. */
export interface Pass extends ReadDetails {
  readonly cell: Cell;
  /** For a message that was read through its `body`: that stream. */
  readonly through: Cell | undefined;
  readonly extent: Extent;
  /** The calls that led to it in the linted file, outermost first, and then the traversed expression. */
  readonly trail: readonly Node[];
  /** The call that the cell was handed to, if the traversal lies inside one. */
  readonly within: Activation | undefined;
  /** The traversed expression itself, wherever it is. */
  readonly site: Node | undefined;
  readonly round: number;
  /** The calls that were being followed. */
  readonly stack: readonly Activation[];
  /** Passes that start at the same time have no `await` between them. */
  readonly time: number;
  readonly flow?: Flowing;
  /** The cells that the traversed expression may have been. */
  readonly alternatives?: readonly Cell[];
  /** Made by one of several workers that share a queue. */
  readonly worker: boolean;
  readonly conditions?: readonly Condition[];
  /** Its loop is still running. */
  open?: boolean;
  /** The finding in which it is the second pass. */
  reported?: Reuse;
}

/** A pass that conflicts with an earlier one. */
export interface Reuse {
  readonly type: "reuse";
  readonly first: Pass;
  readonly second: Pass;
  /** An earlier finding on the same value, both of whose passes were inside one call. */
  readonly follows?: Reuse;
}

export interface Argument {
  readonly node: Node | undefined;
  readonly value: Value;
}

export interface Call {
  /** Absent when the analysis itself makes the call. */
  readonly site?: Node;
  readonly self?: Argument;
  /** Without them, each parameter is whatever its type allows. */
  readonly args?: readonly Argument[];
  /** The function is one that a builder made from callbacks, and is called as a server would. */
  readonly isBuilt?: boolean;
}

/** A call whose body is being followed. */
export interface Activation extends Call {
  readonly code: Code;

  readonly caller: Module;
  readonly inputs: readonly Argument[];
}

export function only(value: Value): Cell | undefined {
  const cell = value[0]?.cell;
  return value.every((ref) => ref.cell === cell) ? cell : undefined;
}

/** What reading a cell uses up: for a message's `body`, the message. */
export function subjectOf(cell: Cell): Cell {
  return cell.part?.key === "body" ? cell.part.of : cell;
}

export function initialOf(slot: Slot): Value {
  return (slot.initial ??= slot.make());
}

/** An argument that the analysis supplies, and that is written nowhere. */
export function unwritten(value: Value): Argument {
  return { node: undefined, value };
}

/** The constant that an argument is, if it is one. */
export function constantIn(argument: Argument | undefined): unknown {
  return argument && only(argument.value)?.constant?.value;
}
