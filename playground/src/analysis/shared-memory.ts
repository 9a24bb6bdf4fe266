// Without isolating headers, a browser hides the name `SharedArrayBuffer` and refuses to send one
// to another thread. The parser's loader wants the name, and `parseSync` needs no other thread.
const { buffer } = new WebAssembly.Memory({ initial: 0, maximum: 0, shared: true })
globalThis.SharedArrayBuffer ??= buffer.constructor as SharedArrayBufferConstructor

export {}
