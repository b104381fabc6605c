// Instances of the WebAssembly modules that are built from src/kernels.
import { readFileSync } from 'node:fs';
import { assetUrl } from './assets.js';

export interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  /** The first address that the caller may use. */
  freeMemory(): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports?: object) => { exports: unknown };
};

const PAGE = 65_536;
const MOST_IDLE = 4;
/** Up to this many items, a loop copies them sooner than `set` can be given a view of them. */
const SHORT_COPY = 48;
const modules = new Map<string, object>();

/** An instance, with its memory handed out from the bottom up. */
export class WasmKernel<E extends KernelExports> {
  /** All of its memory. Growth replaces this, and empties every view of the old one. */
  bytes: Buffer;
  /** The same as numbers, by address over 4 or 8. Making a view for each use costs more than a short copy does. */
  words: Int32Array;
  reals: Float64Array;
  /** The first address that has not been handed out. */
  top: number;
  /** The same memory. Asking a Buffer for its `buffer` is a slow call. */
  private buffer: ArrayBuffer;
  readonly weakly: WeakRef<this> = new WeakRef(this);

  constructor(readonly call: E) {
    this.buffer = call.memory.buffer;
    this.bytes = Buffer.from(this.buffer);
    this.words = new Int32Array(this.buffer);
    this.reals = new Float64Array(this.buffer);
    this.top = call.freeMemory();
  }

  allocate(size: number): number {
    const address = Math.ceil(this.top / 64) * 64;
    this.top = address + size;
    this.reach(this.top);
    return address;
  }

  /** Allocates a copy of `source`, and returns its address. */
  store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** The same for the first `count` items of an array, with room for three more after them. */
  storeInts(source: Int32Array, count: number): number {
    const address = this.allocate(4 * (count + 4));
    const { words } = this;
    if (count > SHORT_COPY) words.set(source.length === count ? source : source.subarray(0, count), address / 4);
    else for (let i = 0, at = address / 4; i < count; i++) words[at + i] = source[i];
    return address;
  }

  storeDoubles(source: Float64Array, count: number): number {
    const address = this.allocate(8 * count);
    const { reals } = this;
    if (count > SHORT_COPY) reals.set(source.subarray(0, count), address / 8);
    else for (let i = 0, at = address / 8; i < count; i++) reals[at + i] = source[i];
    return address;
  }

  storeBytes(source: Uint8Array, count: number): number {
    const address = this.allocate(count);
    const { bytes } = this;
    if (count > SHORT_COPY) bytes.set(source.subarray(0, count), address);
    else for (let i = 0; i < count; i++) bytes[address + i] = source[i];
    return address;
  }

  /** Makes the memory last up to `address`, and a little beyond for the kernel's wide loads. */
  reach(address: number): void {
    const missing = address + 128 - this.bytes.length;
    if (missing <= 0) return;
    this.call.memory.grow(Math.ceil(Math.max(missing, this.bytes.length / 4) / PAGE));
    this.buffer = this.call.memory.buffer;
    this.bytes = Buffer.from(this.buffer);
    this.words = new Int32Array(this.buffer);
    this.reals = new Float64Array(this.buffer);
  }

  ints(address: number, length: number): Int32Array {
    return new Int32Array(this.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  mask(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }
}

/** Compiles a module when it is first needed, and keeps a few instances, so that thousands of files need no more. */
export class KernelPool<E extends KernelExports> {
  /** Held weakly, so that the collector may take back their memory. */
  private readonly idle: WeakRef<WasmKernel<E>>[] = [];

  constructor(
    private readonly name: string,
    private readonly prepare?: (kernel: WasmKernel<E>) => void,
    /** The JS functions that the module calls, by the file that declares them. */
    private readonly imports?: object,
  ) {}

  acquire(): WasmKernel<E> {
    while (this.idle.length > 0) {
      const used = this.idle.pop()?.deref();
      if (used) return used;
    }
    const module = modules.get(this.name) ?? new WebAssembly.Module(readFileSync(assetUrl(`${this.name}.wasm`)));
    modules.set(this.name, module);
    const kernel = new WasmKernel(new WebAssembly.Instance(module, this.imports).exports as E);
    this.prepare?.(kernel);
    return kernel;
  }

  /** Nothing may look at its memory afterwards. One that is never released is simply collected. */
  release(kernel: WasmKernel<E>): void {
    kernel.top = kernel.call.freeMemory();
    if (this.idle.length < MOST_IDLE) this.idle.push(kernel.weakly);
  }
}
