// Runs a C★ program from its dump alone:
//   cstar ast --typed --with-headers ../sieve.c | node build/interpreter.js

import { readFileSync } from "node:fs";
import type { CstarSyntaxTreeFormat1 as Program } from "./ast.js";
import type { Call, Expression, Function, Name, Operation, Statement } from "./ast.js";

const WORD = 8n; // bytes
const wrap = (value: bigint) => BigInt.asUintN(64, value);

// Memory, in which a pointer is an index. Nothing lives at the null pointer.

const memory = Buffer.alloc(2 ** 26);
let used = WORD;

function malloc(size: bigint): bigint {
  const address = used;
  if (address + size + WORD > memory.length) return 0n;
  used += size + WORD - (size % WORD);
  return address;
}

function checked(address: bigint): number {
  if (address < WORD || address >= used) throw new Error(`there is no word at address ${address}`);
  return Number(address);
}

const strings = new Map<string, bigint>();

function addressOf(bytes: number[]): bigint {
  let address = strings.get(bytes.join());
  if (address === undefined) {
    address = malloc(BigInt(bytes.length));
    memory.set(bytes, checked(address));
    strings.set(bytes.join(), address);
  }
  return address;
}

// The library. In Latin-1, a character is a byte.

class Exit {
  constructor(readonly status: bigint) {}
}

function text(address: bigint): string {
  return memory.toString("latin1", checked(address), memory.indexOf(0, checked(address)));
}

function print(output: string): bigint {
  process.stdout.write(output, "latin1");
  return BigInt(output.length);
}

function formatted(format: string, values: bigint[]): string {
  return format.replace(/%(l*)(.)/g, (conversion: string, long: string, letter: string) => {
    if (letter === "%") return "%";
    const value = values.shift();
    const bits = long ? 64 : 32;
    if (value === undefined) throw new Error("printf has too few arguments");
    if (letter === "d") return BigInt.asIntN(bits, value).toString();
    if (letter === "u") return BigInt.asUintN(bits, value).toString();
    if (letter === "c") return String.fromCharCode(Number(value % 256n));
    if (letter === "s") return text(value);
    throw new Error(`this printf does not have ${JSON.stringify(conversion)}`);
  });
}

function library(name: string, [first, ...rest]: bigint[]): bigint {
  switch (name) {
    case "malloc":
      return malloc(first);
    case "free":
      return 0n;
    case "putchar":
      print(formatted("%c", [first]));
      return first % 256n;
    case "printf":
      return print(formatted(text(first), rest));
    case "write": // selfie's, here to the standard output alone
      if (first !== 1n) throw new Error(`there is no file ${first}`);
      return print(memory.toString("latin1", checked(rest[0]), Number(rest[0] + rest[1])));
    case "exit":
      throw new Exit(first);
    default:
      throw new Error(`there is no function ${name}`);
  }
}

// The program. Variables and functions are known by their symbols, since names may repeat.

type Id = Name["symbol"];
type Frame = { name: string; variables: Map<Id, bigint> }; // of the function that is running

const globals = new Map<Id, bigint>();
const functions = new Map<Id, Function>();

function variablesWith(node: Name, frame: Frame): Map<Id, bigint> {
  if (frame.variables.has(node.symbol)) return frame.variables;
  if (globals.has(node.symbol)) return globals;
  throw new Error(`${node.name} is not defined in C★`);
}

function read(node: Name, frame: Frame): bigint {
  if (node.decimal !== undefined) return BigInt(node.decimal); // selfie's __LINE__
  if (node.name === "__func__") return addressOf([...Buffer.from(frame.name)]);
  return variablesWith(node, frame).get(node.symbol)!;
}

function functionNamed(name: string): Function | undefined {
  return [...functions.values()].find((node) => node.name === name);
}

function call({ name, symbol }: Pick<Call, "name" | "symbol">, values: bigint[]): bigint {
  // A call has no symbol if it comes before any declaration of its function.
  const callee = symbol === null ? functionNamed(name) : functions.get(symbol);
  if (!callee?.body) return library(name, values);
  const variables = new Map(callee.params.map((param, i) => [param.symbol, values[i] ?? 0n]));
  return execute(callee.body, { name, variables }) ?? 0n;
}

// Runs a statement. The result is that of the function, once a `return` has run.
function execute(node: Statement, frame: Frame): bigint | null {
  switch (node.kind) {
    case "Block":
      for (const local of node.declarations) frame.variables.set(local.symbol, 0n);
      for (const statement of node.statements) {
        const result = execute(statement, frame);
        if (result !== null) return result;
      }
      return null;
    case "If": {
      const branch = evaluate(node.condition, frame) ? node.then : node.otherwise;
      return branch ? execute(branch, frame) : null;
    }
    case "While":
      while (evaluate(node.condition, frame)) {
        const result = execute(node.body, frame);
        if (result !== null) return result;
      }
      return null;
    case "Assign":
      if (node.target.kind === "Deref") {
        const address = checked(evaluate(node.target.operand, frame));
        memory.writeBigUInt64LE(evaluate(node.value, frame), address);
      } else {
        variablesWith(node.target, frame).set(node.target.symbol, evaluate(node.value, frame));
      }
      return null;
    case "CallStatement":
      evaluate(node.call, frame);
      return null;
    case "Return":
      return node.value ? evaluate(node.value, frame) : 0n;
  }
}

function evaluate(node: Expression, frame: Frame): bigint {
  switch (node.kind) {
    case "Name":
      return read(node, frame);
    case "Integer":
      return BigInt(node.decimal!); // `value` is rounded above 2⁵³
    case "Char":
      return BigInt(node.value);
    case "String":
      return addressOf(node.bytes!);
    case "SizeOf":
      return WORD;
    case "Binary":
    case "Compare":
      return wrap(operate(node, evaluate(node.left, frame), evaluate(node.right, frame)));
    case "Negate":
      return wrap(-evaluate(node.operand, frame));
    case "Cast":
      return evaluate(node.operand, frame);
    case "Deref":
      return memory.readBigUInt64LE(checked(evaluate(node.operand, frame)));
    case "Call":
      return call(node, node.args.map((arg) => evaluate(arg, frame)));
  }
}

function operate(node: Operation, left: bigint, right: bigint): bigint {
  // A pointer moves by whole words.
  if (node.scaling === "left") left *= WORD;
  if (node.scaling === "right") right *= WORD;
  if (node.scaling === "result") return BigInt.asIntN(64, left - right) / WORD;
  switch (node.op) {
    case "+": return left + right;
    case "-": return left - right;
    case "*": return left * right;
    case "/": return left / right;
    case "%": return left % right;
    case "==": return BigInt(left === right);
    case "!=": return BigInt(left !== right);
    case "<": return BigInt(left < right);
    case "<=": return BigInt(left <= right);
    case ">": return BigInt(left > right);
    case ">=": return BigInt(left >= right);
  }
}

function run(program: Program): bigint {
  if (!program.symbols) throw new Error("the dump must be made with --typed --with-headers");
  const outside: Frame = { name: "", variables: new Map() };
  for (const node of program.declarations) {
    if (node.kind === "Function") {
      if (node.body) functions.set(node.symbol, node);
    } else if (!node.extern) {
      globals.set(node.symbol, node.init ? evaluate(node.init, outside) : 0n);
    }
  }
  const argv = malloc(2n * WORD); // the program's name, then a null pointer
  memory.writeBigUInt64LE(addressOf([...Buffer.from("program")]), checked(argv));
  try {
    return call({ name: "main", symbol: null }, [1n, argv]);
  } catch (thrown) {
    if (thrown instanceof Exit) return thrown.status;
    throw thrown;
  }
}

try {
  process.exitCode = Number(run(JSON.parse(readFileSync(0, "utf-8"))) % 256n);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
