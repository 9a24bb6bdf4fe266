// The CommonJS entries share nearly all their code, so they are built as one file. Each file in
// dist/typescript-plugin/ calls one of these, and only that entry's modules are evaluated.
export default {
  index: (): unknown => require('./index.js').default,
  transformer: (): unknown => require('./transformer.js').default,
  compiler: (): unknown => require('./compiler.js').default,
  'with-operators': (): unknown => require('./service/hosted/compiler.js').default,
  svelte: (): unknown => require('./frameworks/svelte-server.js').default,
}
