import './shared-memory.js'

export * from '@oxc-parser/binding-wasm32-wasi/parser.wasi-browser.js'
