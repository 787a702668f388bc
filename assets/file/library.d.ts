// What wasm-bindgen makes of src/live/worker.rs.

export function initSync(options: { module: WebAssembly.Module }): void;

export class Answer {
  constructor(address: string);
  isRefusal(): boolean;
  intoBody(): Uint8Array<ArrayBuffer>;
}
